#pragma once

#include "conformance/judge/profile/profile.hpp"
#include "conformance/judge/result.hpp"

namespace hpackcheck {

// Puts the story's header lists to an encoder and has the model read what it writes
// (docs/verdicts.md). If `written` is given, it receives that as a story for decoders.
Result try_encoder(const Story& story, const Examinee& examinee, Story* written = nullptr);

}  // namespace hpackcheck
