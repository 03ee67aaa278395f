// The built-in stories: the vectors of corpus/, and a sweep for each part of a specification.
// docs/suite.md maps each requirement to its stories.
#pragma once

#include <functional>
#include <string>

#include "conformance/judge/profile/profile.hpp"
#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

using StoryVisitor = std::function<void(const std::string& id, Story story)>;
using IdFilter = std::function<bool(const std::string& id)>;

void for_each_vector(const model::Format& format, const StoryVisitor& visit);
// The vectors and then the sweeps. A story that is not wanted is not built. Users keep the ids in
// their known-failures files, so an id must keep its meaning.
void for_each_builtin_story(const model::Format& format, const IdFilter& wants,
                            const StoryVisitor& visit);

// Stories on both sides of each limit that a subject has, with ids under FORMAT/profile, and those
// for a server or a client, under FORMAT/peer.
void for_each_story_at_limits(const model::Format& format, const Profile& profile,
                              const IdFilter& wants, const StoryVisitor& visit);

}  // namespace hpackcheck
