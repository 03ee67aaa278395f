#pragma once

#include <utility>

#include "conformance/model/outcome.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck {

// Without their places in the wire, so that they can be edited and written again.
inline Instructions bare_instructions(model::ParsedBlock block) {
  Instructions instructions;
  instructions.reserve(block.instructions.size() + 1);  // An edit often adds one.
  for (auto& parsed : block.instructions) instructions.push_back(std::move(parsed.instruction));
  return instructions;
}

}  // namespace hpackcheck
