// Settings and size updates, aimed at what the table holds at the time.
#pragma once

#include <vector>

#include "conformance/diff/generate/block.hpp"
#include "conformance/diff/generate/swarm.hpp"

namespace hpackcheck::generate {

// The size of an entry, leaving aside any sharing of names. Age 0 is the newest.
std::uint64_t entry_size(const Block& block, std::size_t age);

// The settings to acknowledge before the next block; mostly none.
std::vector<std::uint32_t> draw_settings(const Block& block, Swarm& swarm, bool first_block);

// Opens the block with the size updates that it owes, and perhaps with others.
void add_size_updates(Block& block, Swarm& swarm, bool first_block);
// Opens it as an encoder would that uses all it is offered.
void follow_settings(Block& block);

}  // namespace hpackcheck::generate
