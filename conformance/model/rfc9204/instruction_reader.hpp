// Reads one encoder instruction against a table, and judges it in wire order (section 4.3).
#pragma once

#include <cstdint>
#include <optional>

#include "conformance/model/cursor.hpp"
#include "conformance/model/rfc9204/dynamic_table.hpp"
#include "conformance/model/rfc9204/instructions.hpp"

namespace hpackcheck::model::rfc9204 {

// Its findings are the cursor's. It leaves the table as it is.
class InstructionReader {
 public:
  InstructionReader(Cursor& cursor, const Format& format, const DynamicTable& table,
                    std::uint64_t max_table_capacity)
      : cursor_(cursor), format_(format), table_(table), max_table_capacity_(max_table_capacity) {}

  // Only once. Nothing at a fault.
  std::optional<EncoderInstruction> read();

  // The entry that the instruction adds, or null.
  const DynamicTable::Entry& entry() const { return entry_; }
  // The size of that entry with just the strings that are whole.
  std::uint64_t size_so_far() const { return size_so_far_; }

 private:
  void check_capacity(const Integer& capacity);
  DynamicTable::Entry relative_entry(const Integer& index);
  void read_insertion(EncoderInstruction& instruction);
  const std::string* read_entry_name(EncoderInstruction& instruction);
  bool read_text(const char* role, unsigned first_bits, Text& text);
  bool has_room_for(std::uint64_t more, const char* qualifier);

  Cursor& cursor_;
  const Format& format_;
  const DynamicTable& table_;
  std::uint64_t max_table_capacity_;

  std::size_t offset_ = cursor_.offset();
  DynamicTable::Entry entry_;
  std::uint64_t size_so_far_ = kEntryOverhead;
};

}  // namespace hpackcheck::model::rfc9204
