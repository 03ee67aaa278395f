// Where instructions end on the encoder and decoder streams, which arrive cut anywhere.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/model/rfc9204/layout.hpp"

namespace hpackcheck::model::rfc9204 {

// How far the octets of one instruction go.
struct Frontier {
  enum class Place : std::uint8_t { whole, in_integer, before_value, in_data };

  Place place = Place::whole;
  std::size_t offset = 0;  // Where the instruction ends, or else where the lacking part begins.
  std::uint64_t data_length = 0;
  bool huffman = false;

  bool is_whole() const { return place == Place::whole; }
  // Whether to read the instruction again, now that it has grown by `added` to `size` octets.
  // Doing so for every octet would take quadratic time.
  bool may_have_moved(std::string_view added, std::size_t size) const;
};

// Of the instruction with which the octets begin.
Frontier frontier_of(std::string_view octets, const Layout& layout, const Format& format);

// The unfinished instruction, gone on as modestly as it can without padding, up to its end or to
// the data of a string. If that has a fault or latitude, so has every other way of going on.
std::string least_continuation(std::string octets, const Layout& layout, const Format& format);

// What was found in an unfinished instruction, less that it is unfinished.
Findings without_truncation(Findings findings);

// For offsets that count from `origin` in the stream.
void move_offsets(Findings& findings, std::size_t origin);
void move_offsets(std::vector<Span>& spans, std::size_t origin);

}  // namespace hpackcheck::model::rfc9204
