// Header lists as lines of "name: value" (docs/input.md). writer.hpp has the other direction.
#pragma once

#include <string_view>
#include <vector>

#include "conformance/story/field.hpp"

namespace hpackcheck {

std::vector<HeaderList> read_field_lines(std::string_view text, std::string_view source);

}  // namespace hpackcheck
