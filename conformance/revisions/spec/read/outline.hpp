// A document's sections, the examples in them, and what those assume.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/revisions/spec/read/example.hpp"
#include "conformance/revisions/spec/read/tables.hpp"

namespace hpackcheck::spec {

struct Section {
  std::string number{};
  std::string title{};
  std::optional<std::size_t> parent{};
  // The running text before its first example or subsection, in lower case.
  PrintedOctets prose{};
};

struct Outline {
  std::vector<Section> sections{};  // The first is what comes before any heading.
  std::vector<Example> examples{};
  std::vector<Grid> grids{};  // The tables of fields that belong to no example.
};

// The parts of an example are known by their shape and order. Labels only settle doubts.
Outline read_outline(const Lines& lines, Findings& findings);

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
