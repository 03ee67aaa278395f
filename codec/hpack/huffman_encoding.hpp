// RFC 7541, section 5.2, for speed. Codes are handled inverted: padding is then the zeros that a
// shift brings in, and even the longest code of a printable character is a small number.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "codec/common/prefix_code.hpp"
#include "codec/common/processor.hpp"
#include "codec/common/words.hpp"

namespace hpackcheck::codec::hpack {

class HuffmanEncoding {
 public:
  // The shortest string for vector instructions.
  static constexpr std::size_t kShortestForVectors = 16;

  consteval explicit HuffmanEncoding(const PrefixCode& code);

  // What `out` needs: the longest codes, and a word that may be written past them.
  static std::size_t room_for(std::size_t size) { return 4 * size + 8; }

  // Each returns the end of what it wrote, and all write the same.
  char* encode(std::string_view octets, char* out) const;
  char* encode_portably(std::string_view octets, char* out) const;
  // The processor must have the instructions, and the string must be long enough.
  char* encode_with_avx2(std::string_view octets, char* out) const;

 private:
  class Writer {
   public:
    static constexpr unsigned kLongestWrite = 56;

    explicit Writer(char* out) : out_(out) {}

    // `inverted` has nothing above its `length`.
    void write(std::uint64_t inverted, std::uint64_t length) {
      pending_ = pending_ << length | inverted;
      pending_length_ += length;
      store_big_endian(out_, ~(pending_ << (-pending_length_ & 63)));
      out_ += pending_length_ / 8;
      pending_length_ %= 8;
    }

    char* end() const { return out_ + (pending_length_ > 0 ? 1 : 0); }

   private:
    char* out_;
    std::uint64_t pending_ = 0;
    std::uint64_t pending_length_ = 0;
  };

  void write_each(Writer& writer, std::string_view octets) const {
    for (const char symbol : octets)
      writer.write(codes_[octet_of(symbol)], lengths_[octet_of(symbol)]);
  }

  // Of each octet. Multiplying by its scale makes room for its code.
  std::array<std::uint64_t, 256> scales_{};
  std::array<std::uint64_t, 256> codes_{};
  std::array<std::uint32_t, 256> lengths_{};

  // The same for vectors, in rows of 16 characters from the space on. A row holds its exclusive or
  // with the row before. A length is 0 if the code does not fit an octet.
  static constexpr unsigned kFirstInRows = 0x20;
  using Rows = std::array<std::array<std::uint8_t, 16>, 6>;
  Rows code_rows_{};
  Rows length_rows_{};
};

inline char* HuffmanEncoding::encode(std::string_view octets, char* out) const {
#ifdef HPACKCHECK_X86_64
  if (octets.size() >= kShortestForVectors && has_avx2_and_bmi2())
    return encode_with_avx2(octets, out);
#endif
  return encode_portably(octets, out);
}

consteval HuffmanEncoding::HuffmanEncoding(const PrefixCode& code) {
  for (unsigned octet = 0; octet < 256; ++octet) {
    lengths_[octet] = code.code_of(octet).length;
    scales_[octet] = std::uint64_t{1} << lengths_[octet];
    codes_[octet] = scales_[octet] - 1 - code.code_of(octet).bits;
  }
  for (unsigned column = 0; column < 16; ++column) {
    std::uint64_t code_before = 0;
    std::uint32_t length_before = 0;
    for (unsigned row = 0; row < code_rows_.size(); ++row) {
      const unsigned octet = kFirstInRows + 16 * row + column;
      const std::uint32_t length = codes_[octet] < 256 ? lengths_[octet] : 0;
      code_rows_[row][column] = static_cast<std::uint8_t>(codes_[octet] ^ code_before);
      length_rows_[row][column] = static_cast<std::uint8_t>(length ^ length_before);
      code_before = codes_[octet];
      length_before = length;
    }
  }
}

}  // namespace hpackcheck::codec::hpack
