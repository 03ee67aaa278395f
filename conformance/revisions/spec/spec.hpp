// Checks a specification against itself and against a format (docs/specifications.md).
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/revisions/spec/finding.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::spec {

struct CheckedExample {
  std::string section{};
  std::size_t line = 0;
  bool has_block = false;  // Otherwise only scraps of it could be read.
  Findings findings{};
};

struct Report {
  Findings findings{};  // Those that belong to no example, by line.
  std::vector<CheckedExample> examples{};
  std::vector<Story> stories{};  // The examples as printed, one story for each connection.

  // The format's tables, with those that the document prints in their place.
  model::Tables tables{};
  bool tables_differ = false;
  std::size_t integers = 0;  // Worked examples of them.
  std::size_t prefixes = 0;  // Worked examples of a field section's.
  std::size_t diagrams = 0;
  std::size_t static_rows = 0;
  std::vector<std::size_t> huffman_rows{};  // For each table.
  std::size_t line_of_change = 0;           // The first at which the tables are not the format's.
};

// `text` is a whole file, XML or plain; no other is touched. Throws InputError, which names
// `source`, if it is malformed or too large, or has neither tables nor examples.
Report check_document(std::string_view text, const model::Format& format,
                      std::string_view source = "document");

// Whether the document has the examples or diagrams of a format with streams. It throws likewise.
bool shows_streams(std::string_view text, std::string_view source = "document");

struct ChangedVector {
  std::string id{};
  Finding finding{};
};

// The stories of the built-in suite that fail under the report's tables. Where those are not the
// format's, this replays the whole suite.
std::vector<ChangedVector> changed_vectors(const Report& report, const model::Format& format);

}  // namespace hpackcheck::spec
