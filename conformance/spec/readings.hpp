// What an example assumes: its direction, its table size, and the blocks that came before it.
#pragma once

#include <optional>
#include <vector>

#include "conformance/spec/outline.hpp"

namespace hpackcheck::spec {

struct Turn {
  std::size_t example = 0;
  std::optional<PrintedNumber> setting{};  // A table size that takes effect before it.
};

struct Connection {
  Context context = Context::request;
  std::vector<Turn> turns{};
};

// One way to arrange some examples.
using Reading = std::vector<Connection>;

// For each series of examples, the readings that the document's words and structure leave open,
// the likeliest first. Where it says everything, there is one.
std::vector<std::vector<Reading>> readings_of(const Outline& outline);

}  // namespace hpackcheck::spec
