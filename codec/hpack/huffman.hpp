// RFC 7541, section 5.2: a string of known length, padded with the first bits of EOS.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "codec/common/prefix_code.hpp"
#include "codec/hpack/huffman_encoding.hpp"

namespace hpackcheck::codec::hpack {

// A code and its look-up tables. EOS, and any code of all ones, must be longer than a look-up.
class HuffmanCode {
 public:
  static constexpr unsigned kEos = 256;

  consteval explicit HuffmanCode(const PrefixCode::Lengths& lengths);

  const PrefixCode& prefix_code() const { return code_; }

  // A look-up finds the symbols, two at most, whose codes lie whole in the next few bits. It finds
  // none if the first code is longer. Its key is the top of those bits, inverted.
  static std::uint64_t key_of(std::uint64_t inverted_window) {
    return inverted_window >> (64 - kLookupBits);
  }
  // The bits of those symbols, and kOneSymbol for each.
  static constexpr unsigned kOneSymbol = 64;
  std::uint64_t advance_at(std::uint64_t key) const { return advances_[key]; }
  const std::array<char, 2>& symbols_at(std::uint64_t key) const { return symbols_[key]; }

  // The most octets that `size` symbols can take.
  std::uint64_t longest_coding(std::uint64_t size) const {
    return (size * code_.longest() + 7) / 8;
  }

  const HuffmanEncoding& encoding() const { return encoding_; }

 private:
  // Four look-ups fit the 56 bits of a refill, and two codes of letters fit one look-up.
  static constexpr unsigned kLookupBits = 14;
  static constexpr std::uint32_t kLookups = 1U << kLookupBits;

  consteval void fill(PrefixCode::Code leading, unsigned count, std::array<char, 2> symbols);

  // Only the first table delays the next look-up, so it is kept small enough for the nearest cache.
  // It comes first, since an address without an offset is quicker.
  std::uint8_t advances_[kLookups]{};
  std::array<char, 2> symbols_[kLookups]{};
  PrefixCode code_;
  HuffmanEncoding encoding_;
};

consteval void HuffmanCode::fill(PrefixCode::Code leading, unsigned count,
                                 std::array<char, 2> symbols) {
  const unsigned free_bits = kLookupBits - leading.length;
  const std::uint32_t end = kLookups - (leading.bits << free_bits);
  for (std::uint32_t at = end - (1U << free_bits); at < end; ++at) {
    advances_[at] = static_cast<std::uint8_t>(count * kOneSymbol + leading.length);
    symbols_[at] = symbols;
  }
}

consteval HuffmanCode::HuffmanCode(const PrefixCode::Lengths& lengths)
    : code_(lengths), encoding_(code_) {
  const auto ranked = [this](unsigned rank) { return code_.code_of(code_.symbol_ranked(rank)); };
  const auto symbol_ranked = [this](unsigned rank) {
    return static_cast<char>(code_.symbol_ranked(rank));
  };
  for (unsigned rank = 0; ranked(rank).length <= kLookupBits; ++rank) {
    const PrefixCode::Code first = ranked(rank);
    fill(first, 1, {symbol_ranked(rank)});
    for (unsigned next = 0; first.length + ranked(next).length <= kLookupBits; ++next) {
      const PrefixCode::Code second = ranked(next);
      fill({first.bits << second.length | second.bits, first.length + second.length}, 2,
           {symbol_ranked(rank), symbol_ranked(next)});
    }
  }
}

}  // namespace hpackcheck::codec::hpack
