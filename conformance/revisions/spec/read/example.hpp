// An example as the document prints it, with the line of everything that it says.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "conformance/revisions/spec/finding.hpp"
#include "conformance/revisions/spec/read/wrapped_text.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::spec {

struct PrintedNumber {
  std::uint32_t value = 0;
  std::size_t line = 0;
};

struct PrintedOctets {
  std::string octets{};
  std::vector<std::size_t> lines{};  // Of each octet.

  void add(std::string_view more, std::size_t line) {
    octets += more;
    lines.resize(octets.size(), line);
  }
  // An offset past the end is on the last line.
  std::size_t line_at(std::size_t offset) const {
    if (lines.empty()) return 0;
    return offset < lines.size() ? lines[offset] : lines.back();
  }
};

struct PrintedField {
  WrappedText text{};
  std::optional<std::uint32_t> index{};
  std::optional<std::uint32_t> size{};
};

// A header list, a table or a reference set.
struct PrintedList {
  std::size_t line = 0;
  std::vector<PrintedField> rows{};
  std::optional<PrintedNumber> size{};
  bool whole_index_space = false;  // A table that goes on with static entries.
};

// One thing that a trace says about an instruction.
struct Claim {
  enum class Kind : std::uint8_t {
    title,        // "Literal never indexed"
    index,        // Of the entry, or of its name.
    name_number,  // A name's index plus one, or 0 for a new name.
    first_octet,
    length,   // Of the next string, coded or not.
    huffman,  // Whether the last string is.
    string,   // The name or the value.
    field,
    eviction,
  };

  Kind kind = Kind::title;
  WrappedText text{};
  std::uint32_t number = 0;
};

using Step = std::vector<Claim>;

struct PrintedInstruction {
  Instruction instruction{};
  std::size_t line = 0;
};

// The block a second time, instruction by instruction.
struct Trace {
  PrintedOctets wire{};
  std::vector<Step> steps{};
  std::vector<PrintedInstruction> instructions{};  // In a layout that has neither of the above.
  std::optional<PrintedNumber> stream{};           // The dump is of a whole frame.
  bool intact = true;                              // Every line could be read.
};

struct Example {
  std::size_t line = 0;
  std::size_t section = 0;  // Its position among the document's sections.
  std::string caption{};    // The words just before it, in lower case.

  std::optional<PrintedList> input{};
  std::optional<PrintedList> references_before{};
  std::optional<PrintedOctets> dump{};
  bool dump_intact = true;
  std::optional<Trace> trace{};
  std::optional<PrintedList> table{};
  std::optional<PrintedList> references_after{};
  std::optional<PrintedList> decoded{};

  Findings misprints{};  // What is wrong with it under any tables.

  // A trace with a line that cannot be read proves nothing.
  void give_up_trace(std::size_t at_line) {
    if (!trace || !std::exchange(trace->intact, false)) return;
    note_unreadable(misprints, at_line,
                    "this line of the trace cannot be read, so the trace is not checked");
  }
};

}  // namespace hpackcheck::spec
