// "Unsigned Variable Length Integers": seven bits an octet, the least significant first.
#pragma once

#include <bit>
#include <cstdint>

#include "codec/common/input.hpp"

namespace hpackcheck::codec::bohe09 {

struct UvarintLimits {
  std::uint64_t value;
  std::uint32_t octets;
};

inline constexpr std::uint32_t kLongestUvarint = 10;
inline constexpr UvarintLimits kNumberLimits{~std::uint64_t{0}, kLongestUvarint};

inline bool read_uvarint(Input& input, UvarintLimits limits, std::uint64_t& value) {
  value = 0;
  for (std::uint64_t count = 1, shift = 0; input.require(1); ++count, shift += 7) {
    const std::uint8_t octet = input.take();
    const std::uint64_t bits = octet & 0x7f;
    if (bits > (limits.value - value) >> shift) {
      return input.fail(Cause::integer_too_large, input.offset() - 1);
    }
    value += bits << shift;
    if (octet < 0x80) return true;
    if (count >= limits.octets || count == kLongestUvarint) {
      return input.fail(Cause::integer_too_long, input.offset() - 1);
    }
  }
  return false;
}

// Returns the end of what it wrote.
inline char* write_uvarint(char* out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) *out++ = static_cast<char>(value | 0x80);
  *out++ = static_cast<char>(value);
  return out;
}

constexpr std::uint64_t uvarint_size(std::uint64_t value) {
  return (std::bit_width(value | 1) + 6) / 7;
}

}  // namespace hpackcheck::codec::bohe09
