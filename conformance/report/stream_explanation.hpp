// The three streams of QPACK, octet by octet, as the model reads them.
#pragma once

#include "conformance/report/explanation.hpp"

namespace hpackcheck {

std::unique_ptr<Explainer> stream_explainer(const Story& heading, const model::Format& format,
                                            const ExplanationOptions& options,
                                            Explainer::Write write);

}  // namespace hpackcheck
