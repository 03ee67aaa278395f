// Blocks that break one rule, or use one liberty that a decoder need not grant.
#pragma once

#include <optional>

#include "conformance/generate/composer.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::generate {

// The settings and wire of such a block, for the connection that `block` has followed. Nothing if
// the flaw that was drawn does not suit the format or the table.
std::optional<Case> draw_flawed_case(Block& block, Lexicon& lexicon, Swarm& swarm);

}  // namespace hpackcheck::generate
