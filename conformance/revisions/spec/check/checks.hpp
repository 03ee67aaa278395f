// Holds what was read from a document against itself and against a format.
#pragma once

#include <string>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/revisions/spec/read/outline.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::spec {

// Checks a table that has rows against itself and against the format's, and returns its entries.
HeaderList check_static_table(const Grid& rows, const model::Format& format, Findings& findings);

// Checks a table against itself and against the format's code, and returns the code that it gives.
// `title` is what to call it.
model::HuffmanTable check_huffman_table(const PrintedCode& printed, const std::string& title,
                                        const model::HuffmanTable& usual, Findings& findings);

// Worked examples of prefix integers: a figure of bits under a title such as "Encoding 1337".
// Returns how many there are.
std::size_t check_integer_figures(const Lines& lines, Findings& findings);

struct Replay {
  std::vector<Findings> findings{};  // For each example, without its misprints.
  std::vector<Story> stories{};      // The examples as printed.
  std::size_t misfit = 0;            // 0 if all hold.
};

// Puts the examples to the model, connection by connection. Of the readings of each series, takes
// the first that fits best.
Replay replay_examples(const Outline& outline, const model::Format& format);

}  // namespace hpackcheck::spec
