// A heap that grows by a few octets a block stays within its allowance for longer than the model
// can follow. So a decoder also takes short inputs over and over by itself.
#pragma once

#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck::fuzz {

// Throws Finding if the heap goes on growing when the table no longer does.
void check_endurance(const model::Properties& format, codec::DecoderOptions options,
                     const Story& story);

}  // namespace hpackcheck::fuzz
