// Between fuzz inputs and stories.
#pragma once

#include "conformance/story/story.hpp"
#include "fuzzers/mutator/connection.hpp"
#include "fuzzers/mutator/mutator.hpp"

namespace hpackcheck::fuzz {

// The model has labelled the story. It has no place for the options of our own codec, for an
// encoder's policy or for a field's indexing. Unless the subject has those options it is another
// library, and the story is fair to it (labeller.hpp): `replay` can then judge it.
Story story_of(const Connection& connection, const Subject& subject);

// The story's blocks for a decoder, or its lists for an encoder.
Connection connection_of(const Story& story, Role role);

}  // namespace hpackcheck::fuzz
