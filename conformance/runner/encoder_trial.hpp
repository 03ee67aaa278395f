#pragma once

#include "conformance/model/format.hpp"
#include "conformance/runner/result.hpp"

namespace hpackcheck {

// Puts the story's header lists to an encoder and has the model read what it writes
// (docs/verdicts.md). If `written` is given, it receives that as a story for decoders.
Result try_encoder(const Story& story, const model::Format& format, Implementation& implementation,
                   Story* written = nullptr);

}  // namespace hpackcheck
