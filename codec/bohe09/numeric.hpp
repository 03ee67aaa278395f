// The text of numbers and timestamps. A number is in decimal. A timestamp, which counts
// milliseconds from 1970, is an IMF-fixdate with ".mmm" after seconds that are not whole, and with
// as many digits as its year needs.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec::bohe09 {

constexpr bool is_numeric(ValueType type) {
  return type == ValueType::number || type == ValueType::timestamp;
}

// Room for the text of any 64-bit value.
using NumericText = std::array<char, 40>;

// For both, the type is numeric.
std::string_view format_numeric(ValueType type, std::uint64_t value, NumericText& room);
// The value that has exactly this text, if there is one.
std::optional<std::uint64_t> parse_numeric(ValueType type, std::string_view text);

}  // namespace hpackcheck::codec::bohe09
