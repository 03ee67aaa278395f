#pragma once

#include <cstdint>

#include "conformance/judge/profile/profile.hpp"
#include "conformance/judge/result.hpp"

namespace hpackcheck {

struct ReplayOptions {
  // Decode each block whole, octet by octet and in random fragments, as well as by its `cuts`.
  bool every_cutting = true;
  // After a rejection that is allowed, go through the story again within the subject's limits.
  bool refit = true;
  // Add blocks that show the table of a server or a client. The cases then lose their places.
  bool probe = true;
  std::uint64_t seed = 0;  // Of the random fragments.
};

// Puts all of a story to a subject, fitted to its choices, and stops at the first failure.
Result replay(const Story& story, const Examinee& examinee, const ReplayOptions& options = {});

}  // namespace hpackcheck
