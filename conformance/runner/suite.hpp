// Where stories come from: the built-in suite, and users' files.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "conformance/model/format.hpp"
#include "conformance/story/reader.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

using StoryVisitor = std::function<void(const std::string& id, Story story)>;

using IdFilter = std::function<bool(const std::string& id)>;

// The stories of corpus/vectors for one format.
void for_each_vector(const model::Format& format, const StoryVisitor& visit);
// Those of the vectors and then of the sweeps that are wanted.
void for_each_builtin_story(const model::Format& format, const IdFilter& wants,
                            const StoryVisitor& visit);

const Vocabulary& vocabulary();
Story load_story(const std::string& path);

// The format of that name, or the default for an empty one. Throws InputError if there is none.
const model::Format& format_named(std::string_view name);
// The story's own format, or else the one named.
const model::Format& format_of(const Story& story, std::string_view fallback);

}  // namespace hpackcheck
