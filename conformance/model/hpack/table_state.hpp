// The part of a State that every revision has: two tables, and the fields that indices name.
#pragma once

#include <optional>

#include "conformance/model/format.hpp"
#include "conformance/model/hpack/dynamic_table.hpp"

namespace hpackcheck::model::hpack {

// A revision lays out the index address space by defining dynamic_index and static_index.
class TableState : public State {
 public:
  explicit TableState(const Format& format) : format_(format) {}

  HeaderList table() const override { return {table_.entries().begin(), table_.entries().end()}; }
  std::uint64_t table_size() const override { return table_.size(); }
  std::uint64_t maximum_size() const override { return table_.maximum_size(); }
  std::size_t entry_count() const override { return table_.entries().size(); }
  const Field* entry(std::uint64_t index) const override;

  bool is_dynamic(std::uint64_t index) const;
  // Whether storing the field would do more than empty the table.
  bool fits(const Field& field) const { return entry_size(field) <= maximum_size(); }
  const Format& format() const { return format_; }

 protected:
  DynamicTable& dynamic_table() { return table_; }
  const DynamicTable& dynamic_table() const { return table_; }

  // Both give nothing, and a fault, if the index is that of no entry.
  const Field* look_up(const Integer& index, Recorder& recorder) const;
  std::optional<Field> field_of(const Instruction& literal, Recorder& recorder) const;

 private:
  const Format& format_;
  DynamicTable table_;
};

// An encoder's choices (choices.cpp).

// Huffman-coded where that is shorter.
Text text_of(const std::string& octets, const Tables& tables);
// The index of an entry with this name and value.
std::optional<std::uint64_t> find_field(const TableState& state, const Field& field);
// With a name index if there is one, and with Huffman coding where that is shorter.
Instruction literal_for(const TableState& state, const Field& field, Storage storage);

}  // namespace hpackcheck::model::hpack
