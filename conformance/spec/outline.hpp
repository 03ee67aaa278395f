// A document's sections, and the examples in them.
#pragma once

#include <vector>

#include "conformance/spec/example.hpp"
#include "conformance/spec/grid.hpp"

namespace hpackcheck::spec {

struct Outline {
  std::vector<Section> sections{};  // The first is what comes before any heading.
  std::vector<Example> examples{};
  std::vector<Grid> grids{};  // The tables of fields that belong to no example.
};

// The parts of an example are known by their shape and order. Labels only settle doubts.
Outline read_outline(const Lines& lines, Findings& findings);

}  // namespace hpackcheck::spec
