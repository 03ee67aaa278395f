// Reshapes a story so that it can travel to a peer (docs/servers.md).
#pragma once

#include <optional>
#include <string>

#include "conformance/judge/profile/profile.hpp"

namespace hpackcheck {

struct PeerStory {
  std::optional<Story> story{};
  std::string want{};  // If there is none, what is lacking. It follows "for want of".
  bool has_lost_settings = false;
};

// The cases keep their places, and do not yet have their pseudo-headers.
PeerStory fit_to_peer(const Story& story, const Examinee& examinee);

// A peer does not show its table, so blocks that refer to it follow each list that may be refused,
// and the last. The index past the last entry ends the story.
Story with_probes(const Story& story, const Examinee& examinee);

}  // namespace hpackcheck
