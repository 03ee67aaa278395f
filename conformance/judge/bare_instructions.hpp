#pragma once

#include <algorithm>
#include <iterator>
#include <utility>

#include "conformance/model/format.hpp"

namespace hpackcheck {

// A block's whole instructions without their places, so that they can be edited and written again.
inline Instructions bare_instructions(model::ParsedBlock block) {
  Instructions instructions;
  instructions.reserve(block.instructions.size() + 1);  // An edit often adds one.
  for (auto& parsed : block.instructions) instructions.push_back(std::move(parsed.instruction));
  return instructions;
}

inline Instructions bare_instructions(const model::Format& format, Context context,
                                      std::string_view wire) {
  return bare_instructions(format.parse(wire, context, {}, false));
}

// A block of these instructions, in whatever the format opens a block with.
inline std::optional<std::string> write_block(const model::Format& format, Context context,
                                              Instructions instructions) {
  if (!format.properties().groups) return format.write(instructions, context);
  Instructions block{{Operation::select_group}};
  std::move(instructions.begin(), instructions.end(), std::back_inserter(block));
  return format.write(block, context);
}

}  // namespace hpackcheck
