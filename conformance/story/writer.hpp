#pragma once

#include <string>
#include <string_view>

#include "conformance/story/story.hpp"

namespace hpackcheck {

// JSON that read_story turns into an equal story, with one field to a line. A case's
// instructions are left out if JSON cannot express them all, and a never-indexed field comes back
// with mark_stated.
std::string write_story(const Story& story);

// The same text in three parts: up to the first case, each case, and the end.
std::string write_story_start(const Story& heading);
std::string write_next_case(const Case& each, bool is_first);
inline constexpr std::string_view kStoryEnd = "\n  ]\n}\n";

// A JSON string with no raw control character. Octets that are not UTF-8 become U+FFFD.
std::string json_quoted(std::string_view text);

}  // namespace hpackcheck
