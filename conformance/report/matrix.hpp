// A run's counts by section and implementation.
#pragma once

#include <string>
#include <vector>

#include "conformance/report/run.hpp"

namespace hpackcheck {

struct MatrixCell {
  Summary summary{};
  const Record* failure = nullptr;  // One of its failures, new rather than known.
};

// A story counts under its own section, so that a row has the same stories in every cell.
struct MatrixRow {
  std::string section{};              // Unescaped. Empty for the stories that have no row.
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
