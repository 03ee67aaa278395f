// The tables that a document prints.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/revisions/spec/read/source.hpp"
#include "conformance/story/field.hpp"

namespace hpackcheck::spec {

// More than any table or list of a specification has; it bounds the time of a comparison.
inline constexpr std::size_t kMostRows = 1000;

struct GridRow {
  std::size_t line = 0;
  std::optional<std::uint32_t> index{};
  Cell name{};
  Cell value{};
};

// The columns index, name and value: marked up, bordered, or set apart by blanks.
using Grid = std::vector<GridRow>;

// If a table starts at `at`, reads it and moves past it. Rows of "..." are left out.
std::optional<Grid> read_grid(const Lines& lines, std::size_t& at, Findings& findings);

// Static tables in the form of program text: ('name', 'value') or 0x80 "name" = "value".
std::vector<Grid> read_static_listings(const Lines& lines, Findings& findings);

struct HuffmanRow {
  std::size_t line = 0;
  std::string label{};  // As in "'a'" or "EOS".
  std::uint32_t symbol = 0;
  std::string bits{};
  std::uint32_t hex = 0;
  std::vector<std::uint32_t> lengths{};  // Some layouts print it twice.
};

struct PrintedCode {
  std::vector<HuffmanRow> rows{};      // Never empty.
  std::optional<Context> direction{};  // If the words before it name one.
};

std::vector<PrintedCode> read_huffman_tables(const Lines& lines, Findings& findings);

// The direction that lower-case text names, unless it names both.
std::optional<Context> direction_named(std::string_view text);

}  // namespace hpackcheck::spec
