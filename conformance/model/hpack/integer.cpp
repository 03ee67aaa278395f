#include "conformance/model/hpack/integer.hpp"

namespace hpackcheck::model::hpack {
namespace {

constexpr unsigned kContinuationFlag = 0x80;
constexpr unsigned kDigitMask = 0x7f;

unsigned all_ones(unsigned prefix_bits) { return (1U << prefix_bits) - 1; }

// I = I + (B & 127) * 2^M, which stops at kHugeInteger.
std::uint64_t add_digit(std::uint64_t value, std::uint64_t digit, std::uint64_t shift) {
  if (digit == 0) return value;
  if (shift >= 64 || digit > (kHugeInteger - value) >> shift) return kHugeInteger;
  return value + (digit << shift);
}

// The section leaves the limits to each implementation. Ours are checked after every octet.
void check_limits(Cursor& cursor, std::uint64_t value, std::uint64_t continuations, bool more) {
  if (cursor.findings().objection) return;
  const Limits& limits = cursor.limits();
  if (value > limits.integer_value) {
    cursor.object({"integer-too-large", cursor.offset() - 1, cursor.sections().integers,
                   "an integer is above the limit of " + std::to_string(limits.integer_value)});
  } else if (more && continuations == limits.integer_octets) {
    cursor.object({"integer-too-long", cursor.offset() - 1, cursor.sections().integers,
                   "an integer has more than " + count_of(continuations, "continuation octet")});
  }
}

}  // namespace

std::optional<Integer> read_integer(Cursor& cursor, unsigned prefix_bits) {
  Integer integer;
  integer.value = cursor.take_octet() & all_ones(prefix_bits);
  bool more = integer.value == all_ones(prefix_bits);
  check_limits(cursor, integer.value, 0, more);

  const std::size_t after_prefix = cursor.offset();
  for (std::uint64_t count = 0; more; ++count) {
    if (cursor.at_end()) {
      cursor.fail({"truncated", cursor.offset(), cursor.sections().integers,
                   "the block ends inside an integer"});
      return std::nullopt;
    }
    const unsigned octet = cursor.take_octet();
    const unsigned digit = octet & kDigitMask;
    more = (octet & kContinuationFlag) != 0;
    integer.value = add_digit(integer.value, digit, 7 * count);
    // The first octet after the prefix is needed even when it is zero.
    integer.padding = digit == 0 && count > 0 ? integer.padding + 1 : 0;
    check_limits(cursor, integer.value, count + 1, more);
  }

  if (integer.padding > 0) cursor.allow_rejection_of_form(kPaddedIntegerReason);
  const bool wide = cursor.has_wide_integers();
  if (integer.value > (wide ? kUndisputedWideInteger : kUndisputedInteger)) {
    cursor.allow_rejection_of_form(wide ? kLargeWideIntegerReason : kLargeIntegerReason);
  }
  if (integer.value == kHugeInteger) integer.verbatim = cursor.since(after_prefix);
  return integer;
}

bool write_integer(const Integer& integer, unsigned pattern, unsigned prefix_bits,
                   std::string& wire) {
  const auto put = [&wire](std::uint64_t octet) { wire.push_back(static_cast<char>(octet)); };
  const unsigned full = all_ones(prefix_bits);
  if (!integer.verbatim.empty()) {
    put(pattern | full);
    wire += integer.verbatim;
    return true;
  }
  if (integer.value < full) {
    put(pattern | integer.value);
    return integer.padding == 0;
  }
  put(pattern | full);
  std::uint64_t rest = integer.value - full;
  for (; rest >= 128; rest /= 128) put(rest % 128 + 128);
  for (std::uint32_t i = 0; i < integer.padding; ++i, rest = 0) put(rest + 128);
  put(rest);
  return true;
}

std::string describe(const Integer& integer) {
  std::string text =
      integer.value == kHugeInteger ? "2^64-1 or more" : std::to_string(integer.value);
  if (integer.padding > 0) text += " (with " + count_of(integer.padding, "octet") + " of padding)";
  return text;
}

}  // namespace hpackcheck::model::hpack
