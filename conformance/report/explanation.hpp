// A story's blocks, octet by octet, as the model reads them.
#pragma once

#include <optional>
#include <string>

#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

struct ExplanationOptions {
  // The cases to show, from 0. Those before them are applied silently.
  std::size_t first_case = 0;
  std::size_t last_case = static_cast<std::size_t>(-1);
  // Cases that are not counted in the numbering.
  std::size_t unnumbered = 0;
  // The most lines for the octets of a block, and for a table.
  std::size_t longest_listing = static_cast<std::size_t>(-1);
};

struct Explanation {
  std::string text{};     // Safe to print.
  bool rejected = false;  // Our own decoders reject one of the blocks.
};

Explanation explain(const Story& story, const model::Format& format,
                    const ExplanationOptions& options = {});

}  // namespace hpackcheck
