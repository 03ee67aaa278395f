#pragma once

#include <array>
#include <cstdint>

namespace hpackcheck::codec {

// A complete canonical Huffman code, as all six formats have: shorter codes come first, and codes
// of one length are in the order of their symbols. So the lengths alone define it.
class PrefixCode {
 public:
  static constexpr unsigned kSymbols = 257;
  static constexpr unsigned kLongestCode = 30;
  // In bits; 0 for a symbol without a code.
  using Lengths = std::array<std::uint8_t, kSymbols>;

  struct Code {
    std::uint32_t bits = 0;  // Aligned to the least significant bit.
    std::uint32_t length = 0;
  };
  struct Match {
    unsigned symbol = 0;
    unsigned length = 0;
  };

  consteval explicit PrefixCode(const Lengths& lengths);

  constexpr Code code_of(unsigned symbol) const { return codes_[symbol]; }
  // The symbols in the order of their codes.
  constexpr unsigned symbol_ranked(unsigned rank) const { return ranked_symbols_[rank]; }
  constexpr unsigned longest() const { return longest_; }

  // The symbol whose code opens `window`, from its top bit. Bits past that code do not matter.
  constexpr Match match(std::uint64_t window) const {
    const std::uint64_t top = window >> 32;
    unsigned length = shortest_;
    while (top >= first_longer_[length]) ++length;
    const auto bits = static_cast<std::uint32_t>(top >> (32 - length));
    return {ranked_symbols_[bits + rank_minus_code_[length]], length};
  }

 private:
  std::array<Code, kSymbols> codes_{};
  std::array<std::uint16_t, kSymbols> ranked_symbols_{};
  // By length. The first code that is longer is aligned to the top of 32 bits.
  std::array<std::uint64_t, kLongestCode + 1> first_longer_{};
  std::array<std::uint32_t, kLongestCode + 1> rank_minus_code_{};
  unsigned shortest_ = 0;
  unsigned longest_ = 0;
};

consteval PrefixCode::PrefixCode(const Lengths& lengths) {
  std::uint32_t bits = 0;
  std::uint32_t rank = 0;
  for (unsigned length = 1; length <= kLongestCode; ++length) {
    bits <<= 1;
    rank_minus_code_[length] = rank - bits;
    for (unsigned symbol = 0; symbol < kSymbols; ++symbol) {
      if (lengths[symbol] != length) continue;
      codes_[symbol] = {bits++, length};
      ranked_symbols_[rank++] = static_cast<std::uint16_t>(symbol);
      if (shortest_ == 0) shortest_ = length;
      longest_ = length;
    }
    first_longer_[length] = std::uint64_t{bits} << (32 - length);
  }
}

}  // namespace hpackcheck::codec
