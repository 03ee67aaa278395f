// How two formats differ as they are defined: their tables, rules and properties.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/story/words.hpp"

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

// As baselines spell them.
constexpr auto words_for(EntryChange::Kind) {
  return word_list("added", "removed", "changed", "moved");
}

struct CodeChange {
  std::size_t symbol = 0;
  model::HuffmanSymbol old_code{};
  model::HuffmanSymbol new_code{};

  bool operator==(const CodeChange&) const = default;
};

// As in "00011", or "none".
std::string show_bits(model::HuffmanSymbol code);

// A rule's topic or a property's name, and what each format says to it.
struct Disagreement {
  std::string subject{};
  std::string old_text{};
  std::string new_text{};
};

struct Definitions {
  // Both must outlive it.
  Definitions(const model::Format& from, const model::Format& to);

  const std::string& old_name() const { return old_format.properties().name; }
  const std::string& new_name() const { return new_format.properties().name; }

  const model::Format& old_format;
  const model::Format& new_format;
  std::vector<EntryChange> entries;  // By kind, then by index.
  std::map<Context, std::vector<CodeChange>> codes;
  std::vector<Disagreement> rules;
  std::vector<Disagreement> properties;  // The texts are "yes", "no", "none" or a number.
};

}  // namespace hpackcheck::compare
