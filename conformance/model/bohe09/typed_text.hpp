// The text of numbers and timestamps. The document gives none (docs/formats.md).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "conformance/story/field.hpp"

namespace hpackcheck::model::bohe09 {

// A number in decimal. A timestamp as an IMF-fixdate, with ".mmm" after the seconds unless the
// milliseconds are zero, and with as many digits in the year as it needs.
std::string typed_text(ValueType type, std::uint64_t value);

// The number or timestamp that has exactly this text, if one has.
std::optional<std::uint64_t> typed_value(ValueType type, std::string_view text);

}  // namespace hpackcheck::model::bohe09
