// How the encoders of every revision find an index and spell a literal.
#include <algorithm>

#include "conformance/model/hpack/table_state.hpp"

namespace hpackcheck::model::hpack {
namespace {

// All that a table of the default size can hold. Looking no further keeps encoding linear.
constexpr std::size_t kSearchDepth = kDefaultTableSize / kEntryOverhead;

// Dynamic entries come first, because in a draft indexing a static one may add a copy of it.
template <typename Predicate>
std::optional<std::uint64_t> find_entry(const TableState& state, Predicate matches) {
  const std::uint64_t end = state.dynamic_index(std::min(state.entry_count(), kSearchDepth));
  for (std::uint64_t index = state.dynamic_index(0); index < end; ++index) {
    if (matches(*state.entry(index))) return index;
  }
  const HeaderList& static_entries = state.format().tables().static_entries;
  for (std::size_t position = 0; position < static_entries.size(); ++position) {
    if (matches(static_entries[position])) return state.static_index(position);
  }
  return std::nullopt;
}

bool shortens(const HuffmanTable& code, const std::string& octets) {
  std::uint64_t bits = 0;
  for (const char octet : octets) {
    const auto symbol = static_cast<unsigned char>(octet);
    if (!has_code(code, symbol)) return false;
    bits += code[symbol].length;
  }
  return (bits + 7) / 8 < octets.size();
}

}  // namespace

// An encoder is not told its direction, so the choice has to suit both.
Text text_of(const std::string& octets, const Tables& tables) {
  return {
      .octets = octets,
      .huffman = shortens(tables.request_code, octets) && shortens(tables.response_code, octets)};
}

std::optional<std::uint64_t> find_field(const TableState& state, const Field& field) {
  return find_entry(state, [&field](const Field& entry) {
    return entry.name == field.name && entry.value == field.value;
  });
}

Instruction literal_for(const TableState& state, const Field& field, Storage storage) {
  const Tables& tables = state.format().tables();
  Instruction literal{.operation = Operation::literal, .storage = storage};
  const auto same_name = [&field](const Field& entry) { return entry.name == field.name; };
  if (const std::optional<std::uint64_t> index = find_entry(state, same_name)) {
    literal.number.value = *index;
  } else {
    literal.name = text_of(field.name, tables);
  }
  literal.values.push_back(text_of(field.value, tables));
  return literal;
}

}  // namespace hpackcheck::model::hpack
