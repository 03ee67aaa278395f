#pragma once

#include <string>

#include "conformance/story/story.hpp"

namespace hpackcheck {

// JSON that read_story turns into an equal story, with one field to a line.
std::string write_story(const Story& story);

// A field as `decode` prints it and read_header_lists reads it: "name: value", escaped.
std::string write_field_line(const Field& field);

}  // namespace hpackcheck
