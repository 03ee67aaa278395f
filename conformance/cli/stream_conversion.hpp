// `decode` and `encode` for a format with streams: one context, unjudged.
#pragma once

#include <functional>

#include "conformance/subject/subject.hpp"

namespace hpackcheck {

// Both throw InputError if a request is unsupported, and return false, having said why, if the
// implementation breaks down or turns the settings down.

// Calls `take` with the outcome of each section as it comes, and with the error that ends the
// connection, which may be that of another step. A section that is never unblocked is `blocked`.
bool decode_streams(const Story& story, const Opening& opening, Subject& implementation,
                    const std::function<void(std::size_t case_index, Answer answer)>& take);

// The story has lists, each with its stream, and becomes the conversation. With `acknowledges`,
// each section and all insertions are acknowledged at once. It is false too if a list is refused.
bool encode_streams(Story& story, const Opening& opening, Subject& implementation,
                    bool acknowledges);

}  // namespace hpackcheck
