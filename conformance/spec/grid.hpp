// Tables with the columns index, name and value: marked up, bordered, or set apart by blanks.
#pragma once

#include <optional>
#include <vector>

#include "conformance/spec/source.hpp"

namespace hpackcheck::spec {

// More than any table or list of a specification has; it bounds the time of a comparison.
inline constexpr std::size_t kMostRows = 1000;

struct GridRow {
  std::size_t line = 0;
  std::optional<std::uint32_t> index{};
  Cell name{};
  Cell value{};
};

using Grid = std::vector<GridRow>;

// If a table starts at `at`, reads it and moves past it. Rows of "..." are left out.
std::optional<Grid> read_grid(const Lines& lines, std::size_t& at, Findings& findings);

}  // namespace hpackcheck::spec
