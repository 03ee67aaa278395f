#include "codec/hpack/integer.hpp"

#include <algorithm>

namespace hpackcheck::codec::hpack {

// Adds the continuation octets to `value`, which holds a prefix of all ones.
bool read_continuation(Input& input, const Limits& limits, std::uint32_t& value) {
  // From this shift on, any digit but zero passes every limit. Stopping here rules out overflow.
  constexpr unsigned kLargestShift = 35;
  std::uint64_t sum = value;
  unsigned shift = 0;
  for (std::uint32_t count = 0; count < limits.integer_octets; ++count) {
    if (!input.require(1)) return false;
    const std::uint8_t octet = input.take();
    sum += std::uint64_t{octet & 127U} << shift;
    if (sum > limits.integer_value) return input.fail(Cause::integer_too_large, input.offset() - 1);
    if (octet < 128) {
      value = static_cast<std::uint32_t>(sum);
      return true;
    }
    shift = std::min(shift + 7, kLargestShift);
  }
  return input.fail(Cause::integer_too_long, input.offset() - 1);
}

}  // namespace hpackcheck::codec::hpack
