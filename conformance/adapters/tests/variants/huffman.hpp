// The Huffman code of RFC 7541, appendix B.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "conformance/adapters/tests/variants/field.hpp"
#include "conformance/adapters/tests/variants/variants.hpp"

namespace hpackcheck::variants {

constexpr int eos = 256;
constexpr int longest = 30;
constexpr uint8_t lengths[eos + 1] = {
    13, 23, 28, 28, 28, 28, 28, 28, 28, 24, 30, 28, 28, 30, 28, 28, 28, 28, 28, 28, 28, 28, 30, 28,
    28, 28, 28, 28, 28, 28, 28, 28, 6,  10, 10, 12, 13, 6,  8,  11, 10, 10, 8,  11, 8,  6,  6,  6,
    5,  5,  5,  6,  6,  6,  6,  6,  6,  6,  7,  8,  15, 6,  12, 10, 13, 6,  7,  7,  7,  7,  7,  7,
    7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  8,  7,  8,  13, 19, 13, 14, 6,
    15, 5,  6,  5,  6,  5,  6,  6,  6,  5,  7,  7,  6,  6,  6,  5,  6,  7,  6,  5,  5,  6,  7,  7,
    7,  7,  7,  15, 11, 14, 13, 28, 20, 22, 20, 20, 22, 22, 22, 23, 22, 23, 23, 23, 23, 23, 24, 23,
    24, 24, 22, 23, 24, 23, 23, 23, 23, 21, 22, 23, 22, 23, 23, 24, 22, 21, 20, 22, 22, 23, 23, 21,
    23, 22, 22, 24, 21, 22, 23, 23, 21, 21, 22, 21, 23, 22, 23, 23, 20, 22, 22, 22, 23, 22, 22, 23,
    26, 26, 20, 19, 22, 23, 22, 25, 26, 26, 26, 27, 27, 26, 24, 25, 19, 21, 26, 27, 27, 26, 27, 24,
    21, 21, 26, 26, 28, 27, 27, 27, 20, 24, 20, 21, 22, 21, 21, 23, 22, 22, 25, 25, 24, 24, 26, 23,
    26, 27, 26, 26, 27, 27, 27, 27, 27, 28, 27, 27, 27, 27, 27, 26, 30};

// The code is canonical, so the lengths say everything.
constexpr struct Code {
  uint32_t of_symbol[eos + 1] = {};
  int symbols[eos + 1] = {};  // In the order of their codes.
  struct {
    uint32_t first, end, offset;  // The codes of one length, and their place in `symbols`.
  } of_length[longest + 1] = {};

  constexpr Code() {
    uint32_t next = 0, count = 0;
    for (int length = 1; length <= longest; ++length, next <<= 1) {
      of_length[length] = {next, next, count};
      for (int symbol = 0; symbol <= eos; ++symbol) {
        if (lengths[symbol] != length) continue;
        of_symbol[symbol] = next++;
        symbols[count++] = symbol;
      }
      of_length[length].end = next;
    }
  }
} code;

inline void check_padding(uint32_t bits, int length) {
  const int most = on(huff_padding_long) ? longest : 7 + on(huff_padding_8) - on(huff_padding_7);
  if (length > most) throw Error{"padding too long"};
  if (bits != (1u << length) - 1 && !on(huff_padding_zeros)) throw Error{"padding is not EOS"};
}

// Throws Error.
inline std::string huffman_decode(std::string_view coded) {
  if (on(huff_empty) && coded.empty()) throw Error{"empty Huffman string"};
  std::string text;
  uint32_t bits = 0;
  int length = 0;
  for (const uint8_t octet : coded) {
    for (int shift = 7; shift >= 0; --shift) {
      bits = bits << 1 | (octet >> shift & 1);
      const auto& range = code.of_length[++length];
      if (bits >= range.end) continue;
      int symbol = code.symbols[range.offset + bits - range.first];
      if (on(huff_30_bits) && length == longest) symbol = eos;
      if (on(huff_swapped) && (symbol == 214 || symbol == 221)) symbol = 214 + 221 - symbol;
      if (symbol == eos && !on(huff_eos_accepted)) throw Error{"EOS in a string"};
      if (symbol != eos) text += static_cast<char>(symbol);
      bits = length = 0;
    }
  }
  check_padding(bits, length);
  if (on(huff_short_buffer)) return text.substr(0, std::max<size_t>(64, coded.size() * 3 / 2));
  return text;
}

inline std::string huffman_encode(std::string_view text) {
  std::string coded;
  uint64_t bits = 0;
  int length = 0;
  for (uint8_t octet : text) {
    if (on(enc_huff_signed)) octet &= 127;
    bits = bits << lengths[octet] | code.of_symbol[octet];
    for (length += lengths[octet]; length >= 8; length -= 8) {
      coded += static_cast<char>(bits >> (length - 8));
    }
  }
  if (length > 0 || on(enc_huff_extra_octet)) {
    const int padding = on(enc_huff_zero_padding) ? 0 : 0xff >> length;
    coded += static_cast<char>(bits << (8 - length) | padding);
  }
  return coded;
}

}  // namespace hpackcheck::variants
