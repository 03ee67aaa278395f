#pragma once

#include "conformance/diff/generate/generator.hpp"

namespace hpackcheck::streams {

// What `generate_story` does for a format with streams.
Story generate_conversation(const model::Format& format, Flavour flavour, std::uint64_t seed);

}  // namespace hpackcheck::streams
