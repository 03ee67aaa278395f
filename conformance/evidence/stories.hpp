// Story files, and the formats that they name.
#pragma once

#include <string>
#include <string_view>

#include "conformance/model/format.hpp"
#include "conformance/story/reader.hpp"

namespace hpackcheck {

const Vocabulary& vocabulary();
Story load_story(const std::string& path);

// The format of that name, or the default for an empty one. Throws InputError if there is none.
const model::Format& format_named(std::string_view name);
// The story's own format, or else the one named.
const model::Format& format_of(const Story& story, std::string_view fallback);

}  // namespace hpackcheck
