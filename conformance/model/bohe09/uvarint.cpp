#include "conformance/model/bohe09/uvarint.hpp"

#include "conformance/model/bohe09/grammar.hpp"
#include "conformance/model/bohe09/header_block.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

constexpr unsigned kContinuationBit = 0x80;
constexpr unsigned kValueBits = 0x7f;

// "Literal Header Group" only advises against long lengths, so these are objections.
void judge_length(Cursor& cursor, std::uint64_t value, std::size_t octets, bool continues) {
  const Limits& limits = cursor.limits();
  if (value > limits.integer_value) {
    cursor.object({"integer-too-large", cursor.offset() - 1, topic::kLiteralGroup,
                   "a length is above the limit of " + std::to_string(limits.integer_value)});
  } else if (continues && octets >= limits.integer_octets) {
    cursor.object(
        {"integer-too-long", cursor.offset() - 1, topic::kLiteralGroup,
         "a length takes more than " + std::to_string(limits.integer_octets) + " octets"});
  }
}

// Of the tenth octet only the lowest bit fits into 64.
bool judge_tenth_octet(Cursor& cursor, unsigned octet) {
  if (octet <= 1) return true;
  const bool too_large = (octet & kValueBits) > 1;
  cursor.add_span(too_large ? "uvarint, too large" : "uvarint, too long");
  cursor.fail({too_large ? "integer-too-large" : "integer-too-long", cursor.offset() - 1,
               topic::kUvarint,
               too_large ? "a uvarint is above 2^64-1" : "a uvarint takes more than 10 octets"});
  return false;
}

}  // namespace

std::size_t uvarint_size(std::uint64_t value) {
  std::size_t size = 1;
  for (; value > kValueBits; value >>= 7U) ++size;
  return size;
}

std::optional<Integer> read_uvarint(Cursor& cursor, UvarintUse use) {
  std::uint64_t value = 0;
  std::size_t octets = 0;
  for (bool continues = true; continues;) {
    const auto octet = read_octet(cursor, use == UvarintUse::length ? "a length" : "a uvarint");
    if (!octet) return std::nullopt;
    value |= std::uint64_t{*octet & kValueBits} << (7 * octets++);
    continues = (*octet & kContinuationBit) != 0;
    const bool fits = octets < kLongestUvarint || (*octet & kValueBits) <= 1;
    if (use == UvarintUse::length && fits) judge_length(cursor, value, octets, continues);
    if (octets == kLongestUvarint && !judge_tenth_octet(cursor, *octet)) return std::nullopt;
  }
  const auto padding = static_cast<std::uint32_t>(octets - uvarint_size(value));
  if (padding > 0) cursor.allow_rejection_of_form(kPaddedIntegerReason);
  return Integer{value, padding};
}

void write_uvarint(const Integer& integer, std::string& wire) {
  if (!integer.verbatim.empty()) {
    wire += integer.verbatim;
    return;
  }
  std::uint64_t value = integer.value;
  for (std::size_t left = uvarint_size(value) + integer.padding; left > 0; --left, value >>= 7U) {
    wire.push_back(static_cast<char>((value & kValueBits) | (left > 1 ? kContinuationBit : 0)));
  }
}

}  // namespace hpackcheck::model::bohe09
