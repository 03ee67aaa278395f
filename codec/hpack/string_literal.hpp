// RFC 7541, section 5.2. A null code stands for a format without Huffman coding, whose lengths
// have the whole octet for their prefix.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "codec/common/buffer.hpp"
#include "codec/common/input.hpp"
#include "codec/hpack/huffman.hpp"
#include "codec/hpack/integer.hpp"
#include "hpackcheck/codec/encoder.hpp"

namespace hpackcheck::codec::hpack {

inline constexpr Prefix kRawString{0x00, 7};
inline constexpr Prefix kHuffmanString{0x80, 7};
inline constexpr Prefix kUnflaggedString{0x00, 8};

// Reads strings, each valid until the next. Make it a local variable: all but the longest strings
// are then decoded on the stack, and cost an idle connection no memory.
class StringReader {
 public:
  StringReader(const HuffmanCode* code, const Limits& limits, Buffer& overflow)
      : code_(code), limits_(limits), overflow_(overflow) {}

  bool read(Input& input, std::string_view& string) {
    if (!input.require(1)) return false;
    const std::uint64_t start = input.offset();
    const bool huffman = code_ != nullptr && kHuffmanString.matches(input.peek());
    std::uint32_t length = 0;
    if (!read_integer(input, code_ != nullptr ? kRawString : kUnflaggedString, limits_, length)) {
      return false;
    }
    // Section 7.4: refused before any of it is buffered.
    if (length > limits_.string_length &&
        (!huffman || length > code_->longest_coding(limits_.string_length))) [[unlikely]] {
      return input.fail(Cause::string_too_long, start);
    }
    if (!input.require(length)) return false;
    string = input.take(length);
    return !huffman || decode(input, start, string);
  }

 private:
  bool decode(Input& input, std::uint64_t start, std::string_view& string) {
    const std::size_t room = code_->decoding_room(string.size());
    char* out = room <= nearby_.size() ? nearby_.data() : overflow_.reserve(room);
    const HuffmanCode::Decoded decoded = code_->decode(string, input.all(), out);
    if (decoded.size > limits_.string_length) [[unlikely]] {
      return input.fail(Cause::string_too_long, start);
    }
    if (decoded.cause != Cause::none) [[unlikely]] {
      return input.fail(decoded.cause, input.offset() - 1 - decoded.octets_after_fault);
    }
    string = {out, decoded.size};
    return true;
  }

  const HuffmanCode* code_;
  const Limits& limits_;
  Buffer& overflow_;
  std::array<char, 8 * 1024> nearby_;
};

// The room that write_string needs.
inline std::size_t string_room(std::size_t size) {
  return kLongestInteger + HuffmanCode::encoding_room(size);
}

// Returns the end of what it wrote.
char* write_string(char* out, std::string_view string, const HuffmanCode* code, Huffman policy);

}  // namespace hpackcheck::codec::hpack
