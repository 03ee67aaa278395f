#pragma once

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "hpackcheck/codec.hpp"

namespace hpackcheck::codec::testing {

// Spaces are for the reader.
inline std::string from_hex(std::string hex) {
  std::erase(hex, ' ');
  std::string octets;
  for (std::size_t at = 0; at < hex.size(); at += 2) {
    octets += static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16));
  }
  return octets;
}

inline std::string repeated(std::string_view octets, std::size_t count) {
  std::string all;
  while (count-- > 0) all += octets;
  return all;
}

// "ok", or as in "truncated at 3".
inline std::string outcome(Error error) {
  return error ? std::string(name_of(error.cause)) + " at " + std::to_string(error.offset) : "ok";
}

struct Collected final : FieldSink {
  void on_field(const Field& field) override {
    lines.push_back(std::string(field.name) + ": " + std::string(field.value));
    types.push_back(field.type);
  }
  std::vector<std::string> lines;
  std::vector<ValueType> types;
};

struct Tally {
  std::size_t fields = 0;
  std::size_t refusals = 0;
};

// The block must be valid, but its list may be too large.
inline Tally replay(Decoder& decoder, std::string_view block, std::size_t times = 1) {
  Tally tally;
  while (times-- > 0) {
    const Error error = decoder.decode(block, true, [&](const Field&) { ++tally.fields; });
    if (error.cause == Cause::header_list_too_large) {
      ++tally.refusals;
    } else if (error) {
      BOOST_FAIL(outcome(error));
    }
  }
  return tally;
}

// Each fragment is a short-lived copy of its exact size, for the sanitizers' sake.
template <typename NextSize>
Error decode_in_pieces(Decoder& decoder, std::string_view block, FieldSink& sink,
                       NextSize next_size) {
  while (!block.empty()) {
    const std::size_t size = std::min<std::size_t>(next_size(), block.size());
    const std::vector<char> piece(block.begin(), block.begin() + size);
    if (const Error error = decoder.decode({piece.data(), size}, false, sink)) return error;
    block.remove_prefix(size);
  }
  return decoder.decode({}, true, sink);
}

inline Error decode_by_octet(Decoder& decoder, std::string_view block, FieldSink& sink) {
  return decode_in_pieces(decoder, block, sink, [] { return 1; });
}

}  // namespace hpackcheck::codec::testing
