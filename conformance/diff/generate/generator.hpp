// Whole connections from a seed, aimed at the edges of a format.
#pragma once

#include <cstdint>

#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

enum class Flavour : std::uint8_t {
  valid,         // Blocks built instruction by instruction.
  encoded,       // Blocks that the model's encoder writes for generated lists.
  nearly_valid,  // One rule broken deep in a valid connection, and probes of the table.
  damaged,       // A valid connection with octets changed, added or removed.
  lists,         // Header lists and settings, for an encoder.
};

// The story has cases, the model has labelled them, and it is fair (labeller.hpp).
// The same arguments give the same story on every machine.
Story generate_story(const model::Format& format, Flavour flavour, std::uint64_t seed);

}  // namespace hpackcheck
