// A run's counts by section and implementation.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "conformance/report/run.hpp"

namespace hpackcheck {

struct MatrixCell {
  Summary summary{};
  std::set<std::size_t> findings{};  // Their places in the run.
  std::size_t unchecked = 0;         // Stories that passed without showing all that they could.
};

// A story that fails counts under the section of its finding, and any other under its own.
struct MatrixRow {
  std::string section{};              // Safe to print. Empty for the stories that have no row.
  std::vector<std::string> topics{};  // From ids of the form FORMAT/TOPIC/..., commonest first.
  std::vector<MatrixCell> cells{};    // One for each implementation.
};

struct Matrix {
  std::string format{};
  std::vector<MatrixRow> rows{};  // Numbered sections, appendices, then the rest.
  std::vector<Summary> totals{};
};

// One for each format, in the order of the run.
std::vector<Matrix> matrices_of(const Run& run);

}  // namespace hpackcheck
