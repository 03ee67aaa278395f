// The examples of a format with streams, as in RFC 9204, appendix B: octets on one stream, their
// interpretation beside them, and a drawing of the encoder's table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/revisions/spec/read/example.hpp"
#include "conformance/revisions/spec/read/forms.hpp"
#include "conformance/story/words.hpp"

namespace hpackcheck::spec {

enum class Quantity : std::uint8_t {
  required_insert_count,
  insert_count,
  absolute_index,
  relative_index,
  index,
  base,
  stream,
  capacity,
  increment,
};

constexpr auto words_for(Quantity) {
  return word_list("Required Insert Count", "Insert Count", "Absolute Index", "Relative Index",
                   "Index", "Base", "Stream", "Capacity", "Increment");
}

struct Statement {
  std::optional<Quantity> quantity{};  // None for a bare number in a sum.
  PrintedNumber number{};
  int sign = 0;  // Not 0 for a term of the sum that gives the absolute index.
};

// An instruction, a section's prefix or a field line.
struct PrintedElement {
  std::size_t line = 0;
  PrintedOctets wire{};
  bool garbled = false;        // Some of its hex cannot be read.
  const Form* form = nullptr;  // Null if its title cannot be read.
  std::vector<Statement> statements{};
  std::optional<PrintedNumber> is_static{};  // 1 for "Static Table", 0 for "Dynamic Table".
  WrappedText field{};                       // "(name=value)"
};

struct DrawnEntry {
  std::size_t line = 0;
  std::uint32_t absolute = 0;
  std::uint32_t references = 0;
  Field field{};
};

struct Drawing {
  std::size_t line = 0;
  std::vector<DrawnEntry> entries{};
  std::optional<PrintedNumber> acknowledged{};  // How many entries are above that line.
  std::optional<PrintedNumber> size{};
};

struct Exchange {
  std::string section{};
  std::size_t line = 0;
  std::optional<Channel> channel{};  // None if the line that names it cannot be read.
  std::uint64_t stream = 0;          // Of a request.
  std::vector<PrintedElement> elements{};
  std::optional<Drawing> drawing{};
  Findings misprints{};
};

// All of them are one connection. Their lines are taken out. Throws InputError, which names
// `source`, if they are too many or too long.
std::vector<Exchange> take_exchanges(Lines& lines, std::string_view source);

// The field that the interpretation gives.
std::optional<Field> stated_field(const PrintedElement& element);

}  // namespace hpackcheck::spec
