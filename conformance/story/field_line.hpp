// Header lists as lines of "name: value" (docs/blocks.md).
#pragma once

#include <string_view>
#include <vector>

#include "conformance/story/field.hpp"
#include "conformance/support/lines.hpp"

namespace hpackcheck {

Field read_field_line(const Line& line, std::string_view source);
std::vector<HeaderList> read_field_lines(std::string_view text, std::string_view source);

// A field as `decode` prints it and read_header_lists reads it: "name: value", escaped.
std::string write_field_line(const Field& field);

}  // namespace hpackcheck
