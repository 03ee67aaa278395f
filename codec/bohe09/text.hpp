// "Huffman Coding": a code for each ASCII or leading octet, six raw bits for each continuation
// octet, then the EOF and zeros up to a whole octet.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "codec/common/quick_code.hpp"
#include "hpackcheck/codec/error.hpp"

namespace hpackcheck::codec::bohe09 {

// The EOF has the code of U+007F, so no text can hold that character.
inline constexpr char kEof = 0x7f;

bool is_utf8(std::string_view octets);

class TextCode {
 public:
  struct Decoded {
    std::size_t size = 0;
    Error error{};  // Its offset counts from the start of the coded text.
  };

  consteval explicit TextCode(const PrefixCode::Lengths& lengths) : code_(lengths) {}

  // No octet of text takes fewer than four bits.
  static std::size_t decoding_room(std::size_t coded_size) { return 2 * coded_size; }
  // The most octets that a text of `size` octets can take.
  std::uint64_t longest_coding(std::uint64_t size) const {
    return ((size + 1) * code_.longest() + 7) / 8;
  }

  Decoded decode(std::string_view coded, char* out) const;

  // For both, `text` is UTF-8 without kEof.
  std::size_t coded_size(std::string_view text) const;
  // Returns the end of what it wrote, and needs BitWriter::kSlack beyond that.
  char* encode(std::string_view text, char* out) const;

 private:
  PrefixCode::Code code_of(char octet) const;

  QuickCode<12> code_;
};

}  // namespace hpackcheck::codec::bohe09
