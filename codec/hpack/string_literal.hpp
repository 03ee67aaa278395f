// RFC 7541, section 5.2. A null code stands for a format without Huffman coding, whose lengths
// have the whole octet for their prefix.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <string_view>

#include "codec/common/buffer.hpp"
#include "codec/common/input.hpp"
#include "codec/hpack/huffman_decoding.hpp"
#include "codec/hpack/integer.hpp"
#include "hpackcheck/codec/encoder.hpp"

namespace hpackcheck::codec::hpack {

inline constexpr Prefix kRawString{0x00, 7};
inline constexpr Prefix kUnflaggedString{0x00, 8};

// Room to decode one string in. Make it a local variable: all but the longest strings are then
// decoded on the stack, and cost an idle connection no memory.
class StringRoom {
 public:
  explicit StringRoom(Buffer& overflow) : overflow_(overflow) {}

  char* reserve(std::size_t size) {
    return size <= nearby_.size() ? nearby_.data() : overflow_.reserve(size);
  }

  // For a string so near the start of the input that nothing can be read behind it.
  std::string_view with_look_behind(std::string_view coded) {
    return {std::copy_backward(coded.begin(), coded.end(), copy_.end()), coded.size()};
  }

 private:
  Buffer& overflow_;
  std::array<char, HuffmanDecoding::kLookBehind> copy_{};
  std::array<char, 8 * 1024> nearby_;
};

struct AdmitAll {
  bool operator()(std::uint64_t /*length*/, bool /*huffman*/) const { return true; }
};

// Reads the strings of literals, each valid until the next literal. A Prefix is that of a raw
// string's length. The bit above it is the Huffman flag (RFC 9204, section 4.1.2).
template <typename AnyLimits>
class BasicStringReader {
 public:
  BasicStringReader(const HuffmanCode* code, const AnyLimits& limits, StringRoom& name_room,
                    StringRoom& value_room)
      : code_(code), limits_(limits), name_room_(name_room), value_room_(value_room) {}

  // In these two, admit(length, huffman) may fail the input as soon as a length is known.
  template <typename Admit>
  bool read_name(Input& input, Prefix prefix, std::string_view& name, Admit admit) const {
    return read(input, prefix, admit, name_room_, name);
  }

  template <typename Admit = AdmitAll>
  bool read_value(Input& input, std::string_view& value, Admit admit = {}) const {
    return read(input, kRawString, admit, value_room_, value);
  }

  bool read_name_and_value(Input& input, std::string_view& name, std::string_view& value,
                           Prefix name_prefix = kRawString) const {
    return read_name(input, name_prefix, name, AdmitAll()) && read_value(input, value);
  }

 private:
  template <typename Admit>
  [[gnu::always_inline]] bool read(Input& input, Prefix prefix, Admit admit, StringRoom& room,
                                   std::string_view& string) const {
    if (!input.require(1)) return false;
    const char* const start = input.position();
    const bool huffman = code_ != nullptr && prefix.has_flag(input.peek());
    IntegerOf<AnyLimits> length = 0;
    if (!read_integer(input, code_ != nullptr ? prefix : kUnflaggedString, limits_, length) ||
        !admit(length, huffman)) {
      return false;
    }
    // Section 7.4: refused before any of it is buffered.
    if (length > limits_.string_length &&
        (!huffman || length > code_->longest_coding(limits_.string_length))) [[unlikely]] {
      return input.fail(Cause::string_too_long, input.offset_of(start));
    }
    if (!input.require(length)) return false;
    string = input.take(length);
    return !huffman || decode(input, start, room, string);
  }

  // The string has just been taken from the input, and is replaced by what it stands for.
  [[gnu::always_inline]] bool decode(Input& input, const char* start, StringRoom& room,
                                     std::string_view& string) const {
    if (input.octets_before(input.position()) < HuffmanDecoding::kLookBehind) [[unlikely]] {
      string = room.with_look_behind(string);
    }
    char* const out = room.reserve(HuffmanDecoding::room_for(string.size()));
    const HuffmanDecoding::Result result = HuffmanDecoding(*code_, string, out).run();
    if (result.size > limits_.string_length) [[unlikely]] {
      return input.fail(Cause::string_too_long, input.offset_of(start));
    }
    if (result.cause != Cause::none) [[unlikely]] {
      return input.fail(result.cause, input.offset() - 1 - result.octets_after_fault);
    }
    string = {out, result.size};
    return true;
  }

  const HuffmanCode* code_;
  const AnyLimits& limits_;
  StringRoom& name_room_;
  StringRoom& value_room_;
};

using StringReader = BasicStringReader<Limits>;

// The room that write_string needs.
inline std::size_t string_room(std::size_t size) {
  return kLongestInteger + HuffmanEncoding::room_for(size);
}

// Each of these returns the end of what it wrote.
inline char* write_raw(char* out, Prefix prefix, std::string_view string) {
  return std::copy(string.begin(), string.end(), write_integer(out, prefix, string.size()));
}

inline char* write_string(char* out, Prefix prefix, std::string_view string,
                          const HuffmanCode& code, Huffman policy) {
  if (policy == Huffman::never) return write_raw(out, prefix, string);

  // Coding first and measuring afterwards saves a pass. Most lengths take the one octet left here.
  char* const coded = out + 1;
  const auto length = static_cast<std::size_t>(code.encoding().encode(string, coded) - coded);
  if (policy == Huffman::when_shorter && length >= string.size()) {
    return write_raw(out, prefix, string);
  }
  if (length >= prefix.all_ones()) std::memmove(out + integer_size(prefix, length), coded, length);
  return write_integer(out, prefix.flagged(), length) + length;
}

// The same for a string that starts an octet.
char* write_string(char* out, std::string_view string, const HuffmanCode* code, Huffman policy);

}  // namespace hpackcheck::codec::hpack
