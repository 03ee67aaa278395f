#pragma once

#include "conformance/judge/replay.hpp"

namespace hpackcheck::streams {

// What `replay` does for a format with streams.
Result play(const Story& story, const Examinee& examinee, const ReplayOptions& options);

}  // namespace hpackcheck::streams
