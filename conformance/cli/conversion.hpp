// What `decode` and `encode` share: putting a story's cases to one context, unjudged.
#pragma once

#include <functional>

#include "conformance/subject/subject.hpp"

namespace hpackcheck {

// Calls `take` with the answer for each case that has a wire (for a decoder) or headers (for an
// encoder), up to the first error. Throws InputError if a request is unsupported. Returns false,
// having said why, if the implementation breaks down or turns a setting down.
bool convert(const Story& story, const Opening& opening, Subject& implementation,
             const std::function<void(std::size_t case_index, Answer answer)>& take);

}  // namespace hpackcheck
