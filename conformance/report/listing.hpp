// The parts that every explanation is made of: rows of octets, entries and verdicts.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/model/outcome.hpp"

namespace hpackcheck {

inline constexpr std::size_t kOctetsInRow = 8;

using Lines = std::vector<std::string>;

std::string listing_row(std::string_view offset, std::string_view octets, std::string_view meaning);
std::string spaced_hex(std::string_view octets);
std::string show_entry(const Field& field);
std::string_view verb_of(const model::Event& event);

// Keeps the start and the end, which is where a block goes wrong.
void append_listing(std::string& text, const Lines& lines, std::size_t longest);

// Some octets, each instruction followed by what it did. Offsets are those in `wire`.
class Listing {
 public:
  // `base` is the offset of `wire` in its block or stream.
  Listing(std::string_view wire, const model::Fault* fault, std::size_t base)
      : wire_(wire), fault_(fault), base_(base) {}

  // Both in order of offset.
  void mark_instruction(std::size_t offset, std::size_t length);
  void add_effect(std::size_t offset, std::string text);

  // `rest` is said of the octets after the last span.
  Lines lines(const std::vector<model::Span>& spans, const std::string& rest = "not read") &&;

 private:
  struct Extent {
    std::size_t offset;
    std::size_t end;
  };
  struct Effect {
    std::size_t offset;
    std::string text;
  };

  void add_span(const model::Span& span);
  void add_marker(std::size_t column);
  void add_effects_before(std::size_t offset);

  std::string_view wire_;
  const model::Fault* fault_;
  std::size_t base_;
  std::vector<Extent> instructions_;
  std::vector<Effect> effects_;
  std::size_t next_effect_ = 0;
  Lines lines_;
};

// Why the reader, such as "A decoder", must or may reject the octets. Empty if it must take them.
std::string verdict_on_octets(const model::Findings& findings, const model::Format& format,
                              std::string_view reader);
// Unless it keeps the direction, a list is judged in the one that it shows.
std::string verdict_on_list(const model::Outcome& outcome, const model::Format& format,
                            Context context, bool keeps_direction);

}  // namespace hpackcheck
