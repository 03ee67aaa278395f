// The Huffman tables that a document prints.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/spec/source.hpp"

namespace hpackcheck::spec {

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

// Checks a table against itself and against the format's code, and returns the code that it gives.
// `title` is what to call it.
model::HuffmanTable check_huffman_table(const PrintedCode& printed, const std::string& title,
                                        const model::HuffmanTable& usual, Findings& findings);

// The direction that lower-case text names, unless it names both.
std::optional<Context> direction_named(std::string_view text);

}  // namespace hpackcheck::spec
