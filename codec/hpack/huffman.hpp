// RFC 7541, section 5.2: a string of known length, padded with the first bits of EOS.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "codec/common/bit_writer.hpp"
#include "codec/common/prefix_code.hpp"
#include "hpackcheck/codec/error.hpp"

namespace hpackcheck::codec::hpack {

// The code must have EOS, and every code of all ones, longer than a look-up.
class HuffmanCode {
 public:
  struct Decoded {
    std::size_t size = 0;  // Also after an error: the symbols before it.
    Cause cause = Cause::none;
    std::uint32_t octets_after_fault = 0;
  };

  constexpr explicit HuffmanCode(const PrefixCode::Lengths& lengths) : code_(lengths) {
    for (unsigned first_rank = 0; fits(first_rank, 0); ++first_rank) {
      const Step single = extended({}, first_rank);
      fill(single, code_.code_of(code_.symbol_ranked(first_rank)).bits);
      for (unsigned rank = 0; fits(rank, single.bits); ++rank) {
        const PrefixCode::Code first = code_.code_of(code_.symbol_ranked(first_rank));
        const PrefixCode::Code second = code_.code_of(code_.symbol_ranked(rank));
        fill(extended(single, rank), first.bits << second.length | second.bits);
      }
    }
  }

  // The room that `decode` and `encode` need.
  std::size_t decoding_room(std::size_t coded_size) const { return 2 * coded_size + kSlack; }
  static std::size_t encoding_room(std::size_t size) { return 4 * size + BitWriter::kSlack; }

  // The most octets that `size` symbols can take.
  std::uint64_t longest_coding(std::uint64_t size) const {
    return (size * code_.longest() + 7) / 8;
  }

  // `coded` lies within `readable`, whose other octets may be loaded but do not matter.
  Decoded decode(std::string_view coded, std::string_view readable, char* out) const;
  // Returns the end of what it wrote.
  char* encode(std::string_view octets, char* out) const;

 private:
  static constexpr unsigned kEos = 256;
  static constexpr unsigned kLookupBits = 13;
  static constexpr std::size_t kUsualBitsInRound = 44;
  static constexpr std::size_t kSlack = 16;

  // The symbols, two at most, whose codes lie whole in kLookupBits. None if the first is longer.
  struct Step {
    std::uint8_t bits = 0;
    std::uint8_t count = 0;
    std::array<char, 2> symbols{};
  };

  constexpr bool fits(unsigned rank, unsigned bits_used) const {
    return bits_used + code_.code_of(code_.symbol_ranked(rank)).length <= kLookupBits;
  }

  constexpr Step extended(Step step, unsigned rank) const {
    const unsigned symbol = code_.symbol_ranked(rank);
    step.symbols[step.count++] = static_cast<char>(symbol);
    step.bits = static_cast<std::uint8_t>(step.bits + code_.code_of(symbol).length);
    return step;
  }

  constexpr void fill(Step step, std::uint32_t leading_bits) {
    const unsigned free_bits = kLookupBits - step.bits;
    for (std::uint32_t rest = 0; rest < 1U << free_bits; ++rest) {
      steps_[std::size(steps_) - 1 - (leading_bits << free_bits | rest)] = step;
    }
  }

  PrefixCode code_;
  Step steps_[1U << kLookupBits]{};  // By the inverse of the bits.
};

}  // namespace hpackcheck::codec::hpack
