// Story files, and the formats that they name.
#pragma once

#include <string>
#include <string_view>

#include "conformance/model/format.hpp"
#include "conformance/story/reader.hpp"

namespace hpackcheck {

const Vocabulary& vocabulary();
Story load_story(const std::string& path);

// An encoder is held to the format's rules, not to any decoder's limits. Under these, an objection
// is to something that only decoders may overlook.
inline constexpr model::Limits kNoLimits{.integer_value = UINT64_MAX,
                                         .integer_octets = UINT32_MAX,
                                         .string_length = UINT64_MAX,
                                         .header_list = UINT64_MAX};

// The format that HTTP/2 has, which is also the default.
inline const model::Format& http2_format() { return *model::formats().front(); }
// The one that has streams, which is that of HTTP/3.
const model::Format& format_with_streams();
// The format of that name, or the default for an empty one. Throws InputError if there is none.
const model::Format& format_named(std::string_view name);
// The story's own format, or else the one named.
const model::Format& format_of(const Story& story, std::string_view fallback);
inline bool has_streams(const Story& story) {
  return format_named(story.format).properties().streams;
}

}  // namespace hpackcheck
