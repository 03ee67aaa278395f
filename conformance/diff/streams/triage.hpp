#pragma once

#include "conformance/diff/findings/triage.hpp"

namespace hpackcheck::streams {

std::unique_ptr<Triage> make_stream_triage(const Examinee& examinee, TriageOptions options);

}  // namespace hpackcheck::streams
