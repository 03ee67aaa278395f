// Reads stories and header lists. Anything wrong or ambiguous throws InputError.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/story/story.hpp"

namespace hpackcheck {

// The words that a story may use, which this folder does not know by itself.
struct Vocabulary {
  std::vector<std::string> formats{};
  std::vector<std::string> causes{};
  std::string format_with_streams{};
};

// Whether text from decode_text opens, after any comments, as JSON does.
bool looks_like_json(std::string_view text);

// `text` comes from decode_text; `source` names it in messages.
Story read_story(std::string_view text, std::string_view source, const Vocabulary& vocabulary);

// The same, but no more than one case need be held. `heading` has all else before `take` is called.
void read_story_in_turn(std::string_view text, std::string_view source,
                        const Vocabulary& vocabulary, Story& heading,
                        const std::function<void(Case)>& take);

// What `encode` takes: a story, a JSON array of fields or of lists of fields, or lines of
// "name: value" with a blank line after each list (docs/blocks.md). Each list becomes a case;
// a story comes back as it is.
Story read_header_lists(std::string_view text, std::string_view source,
                        const Vocabulary& vocabulary);

}  // namespace hpackcheck
