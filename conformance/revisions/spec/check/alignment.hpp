// Pairs what a document prints with what it should print, so that one wrong, missing or extra row
// is one difference.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

namespace hpackcheck::spec {

// With both positions the rows differ; with one, the other side has no such row.
struct Pairing {
  std::optional<std::size_t> printed{};
  std::optional<std::size_t> actual{};
  bool equal = false;
  std::size_t place = 0;  // The printed row at or before which it belongs.
};

using RowTest = std::function<bool(std::size_t printed, std::size_t actual)>;

// With the fewest edits.
std::vector<Pairing> align_in_order(std::size_t printed, std::size_t actual, const RowTest& equal);
// Rows that have no equal are paired with an `alike` one first.
std::vector<Pairing> align_as_sets(std::size_t printed, std::size_t actual, const RowTest& equal,
                                   const RowTest& alike);

}  // namespace hpackcheck::spec
