// RFC 7541, section 5.1.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "codec/common/input.hpp"
#include "hpackcheck/codec/decoder.hpp"

namespace hpackcheck::codec::hpack {

// The first octet of a representation: a fixed pattern, then the prefix of an integer.
struct Prefix {
  std::uint8_t pattern;
  std::uint8_t bits;

  constexpr std::uint32_t all_ones() const { return (1U << bits) - 1; }
  constexpr bool matches(std::uint8_t octet) const { return (octet & ~all_ones()) == pattern; }
  // The same with the lowest bit of the pattern set, where many representations have a flag.
  constexpr Prefix flagged(bool flag = true) const {
    return {static_cast<std::uint8_t>(pattern | unsigned{flag} << bits), bits};
  }
  constexpr bool has_flag(std::uint8_t octet) const { return (octet >> bits & 1) != 0; }
};

// HPACK's limits make an integer 32 bits wide, and QPACK's 64, of which the top one stays clear.
template <typename AnyLimits>
using IntegerOf = decltype(AnyLimits::integer_value);

// The prefix and the continuation octets of any 64-bit value.
inline constexpr std::size_t kLongestInteger = 11;

// Adds the continuation octets to `value`, which holds a prefix of all ones.
template <typename AnyLimits>
inline bool read_continuation(Input& input, const AnyLimits& limits, IntegerOf<AnyLimits>& value) {
  // From this shift on, any digit but zero passes every limit.
  constexpr unsigned kLargestShift = 63;
  std::uint64_t sum = value;
  unsigned shift = 0;
  for (std::uint32_t count = 0; count < limits.integer_octets; ++count) {
    if (!input.require(1)) return false;
    const std::uint8_t octet = input.take();
    const std::uint64_t digit = octet & 127U;
    if (digit > (limits.integer_value - sum) >> shift) {
      return input.fail(Cause::integer_too_large, input.offset() - 1);
    }
    sum += digit << shift;
    if (octet < 128) {
      value = static_cast<IntegerOf<AnyLimits>>(sum);
      return true;
    }
    shift = std::min(shift + 7, kLargestShift);
  }
  return input.fail(Cause::integer_too_long, input.offset() - 1);
}

// The octet with the prefix must be there.
template <typename AnyLimits = Limits>
inline bool read_integer(Input& input, Prefix prefix, const AnyLimits& limits,
                         IntegerOf<AnyLimits>& value) {
  value = input.take() & prefix.all_ones();
  if (value > limits.integer_value) [[unlikely]] {
    return input.fail(Cause::integer_too_large, input.offset() - 1);
  }
  return value < prefix.all_ones() || read_continuation(input, limits, value);
}

// Returns the end of what it wrote.
inline char* write_integer(char* out, Prefix prefix, std::uint64_t value) {
  if (value < prefix.all_ones()) {
    *out++ = static_cast<char>(prefix.pattern | value);
    return out;
  }
  *out++ = static_cast<char>(prefix.pattern | prefix.all_ones());
  for (value -= prefix.all_ones(); value >= 128; value /= 128) {
    *out++ = static_cast<char>(value % 128 + 128);
  }
  *out++ = static_cast<char>(value);
  return out;
}

constexpr std::size_t integer_size(Prefix prefix, std::uint64_t value) {
  if (value < prefix.all_ones()) return 1;
  std::size_t size = 2;
  for (value -= prefix.all_ones(); value >= 128; value /= 128) ++size;
  return size;
}

}  // namespace hpackcheck::codec::hpack
