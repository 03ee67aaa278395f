// How two formats differ as they are defined: their tables, rules and properties.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "conformance/model/format.hpp"

namespace hpackcheck::compare {

// Indices are those on the wire while the dynamic table is empty.
struct EntryChange {
  enum class Kind : std::uint8_t { added, removed, changed, moved };

  Kind kind = Kind::added;
  std::optional<std::uint64_t> old_index{};
  std::optional<std::uint64_t> new_index{};
  // Of a range that moved, its first entry.
  std::optional<Field> old_entry{};
  std::optional<Field> new_entry{};
  std::size_t count = 1;
};

// By kind, then by index.
std::vector<EntryChange> compare_static_tables(const model::Format& old_format,
                                               const model::Format& new_format);

struct CodeChange {
  std::size_t symbol = 0;
  model::HuffmanSymbol old_code{};
  model::HuffmanSymbol new_code{};

  bool operator==(const CodeChange&) const = default;
};

const model::HuffmanTable& code_of(const model::Format& format, Context context);
std::vector<CodeChange> compare_codes(const model::HuffmanTable& old_table,
                                      const model::HuffmanTable& new_table);
// As in "00011", or "none".
std::string show_bits(model::HuffmanSymbol code);

// A rule's topic or a property's name, and what each format says to it.
struct Disagreement {
  std::string subject{};
  std::string old_text{};
  std::string new_text{};
};

std::vector<Disagreement> compare_rules(const model::Properties& old_format,
                                        const model::Properties& new_format);
// The texts are "yes", "no", "none" or a number.
std::vector<Disagreement> compare_properties(const model::Properties& old_format,
                                             const model::Properties& new_format);

}  // namespace hpackcheck::compare
