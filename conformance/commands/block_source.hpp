#pragma once

#include "conformance/commands/commands.hpp"

namespace hpackcheck {

struct Blocks {
  Story story;  // Its format is filled in.
  // The first case is not the user's: it brings the table to the size that they asked for.
  bool has_preamble = false;
};

Blocks read_blocks(const BlockSource& source);

}  // namespace hpackcheck
