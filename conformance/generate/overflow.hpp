// Integers that a decoder which lets its arithmetic wrap takes for small, valid ones.
#pragma once

#include <cstdint>
#include <limits>
#include <string>

#include "conformance/generate/random.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::generate {

// Continuation octets for 2^64 or 2^70, and for what `value` has beyond a prefix of 7 bits.
inline Integer beyond_64_bits(Random& random, std::uint64_t value) {
  std::string octets(9, '\x80');
  octets.front() = static_cast<char>(0x80 | (value >= 127 ? value - 127 : 0));
  octets += random.one_in(2) ? "\x02" : "\x80\x01";
  return {.value = std::numeric_limits<std::uint64_t>::max(), .verbatim = octets};
}

// What becomes `value` in an integer of 8, 16, 32 or 64 bits, or is negative in a signed one.
inline Integer alias_of(Random& random, std::uint64_t value) {
  if (random.one_in(5)) return beyond_64_bits(random, value);
  if (random.one_in(5)) return {random.pick({0x7fffffffULL, 0xffffffffULL, ~0ULL - 1})};
  return {value + (1ULL << random.pick({8, 16, 28, 31, 32, 32, 32, 35, 63}))};
}

}  // namespace hpackcheck::generate
