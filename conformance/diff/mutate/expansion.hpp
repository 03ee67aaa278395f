#pragma once

#include "conformance/diff/mutate/mutator.hpp"

namespace hpackcheck::mutation {

// A fuzz input in plain cases that the model has labelled, without the options and policies of our
// own codec. For a recipient that lacks those, the story is fair (labeller.hpp).
Story spelt_out(const Story& input, const Recipient& recipient);

// The other way: what the recipient gets of a story, in the form that a fuzz input gives.
Story as_input(const Story& story, const Recipient& recipient);

}  // namespace hpackcheck::mutation
