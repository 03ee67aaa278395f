#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/story/story.hpp"

namespace hpackcheck {

// One connection's blocks, as hex or as a story.
struct BlockSource {
  std::vector<std::string> inputs;  // Files, or blocks in hex. None: standard input.
  std::string format;
  std::optional<Context> context;
  std::optional<std::uint32_t> table_size;
  bool block_per_line = false;
};

struct Blocks {
  Story story;  // Its format is filled in.
  // The first case is not the user's: it brings the table to the size that they asked for.
  bool has_preamble = false;
};

Blocks read_blocks(const BlockSource& source);

}  // namespace hpackcheck
