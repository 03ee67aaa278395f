// Reshapes a story to suit a subject's choices, so that a rejection that is allowed costs no
// coverage. Each function gives nothing if it has nothing to change, or cannot.
#pragma once

#include <optional>

#include "conformance/judge/profile/profile.hpp"

namespace hpackcheck {

Context direction_of(const Story& story, const Profile& profile);
// The pseudo-headers that a subject which wants whole messages misses in the list.
HeaderList lacking(const HeaderList& fields, Context context, const Choices& choices);

// Each list gains the mandatory pseudo-headers that it lacks. The cases keep their places.
std::optional<Story> as_whole_messages(const Story& story, const model::Format& format,
                                       const Profile& profile);

// With that as the only setting, or with none if it is the default, and with no size update above
// it. The cases keep their places.
std::optional<Story> under_setting(const Story& story, const model::Format& format,
                                   std::uint32_t size);

// Large lists are divided, and an encoder gets none that it may refuse.
std::optional<Story> within_limits(const Story& story, const model::Format& format,
                                   const Profile& profile);

// Whether an encoder may refuse the list for what it holds.
bool encoder_may_refuse(const model::Format& format, Context context, const HeaderList& fields);

}  // namespace hpackcheck
