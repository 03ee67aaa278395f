// Cuts a failing QPACK story down, and puts what is left into its plainest form and order.
#pragma once

#include <functional>

#include "conformance/diff/findings/reduction.hpp"

namespace hpackcheck::streams {

// The failure stays of the same kind. Nothing if it does not come again under the model's labels.
std::optional<Reduction> shrink(const Story& story, const Failure& failure,
                                const Examinee& examinee, const std::function<bool()>& give_up);

}  // namespace hpackcheck::streams
