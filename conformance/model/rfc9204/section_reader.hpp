// Reads one encoded field section against a table, and judges it in wire order (section 4.5).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "conformance/model/cursor.hpp"
#include "conformance/model/rfc9204/dynamic_table.hpp"
#include "conformance/model/rfc9204/instructions.hpp"

namespace hpackcheck::model::rfc9204 {

// Its findings and spans are the cursor's.
class SectionReader {
 public:
  struct Line {
    FieldLine line{};
    const Field* entry = nullptr;  // Null for a literal name, and for an entry that is not at hand.
  };

  SectionReader(Cursor& cursor, const Format& format, const DynamicTable& table,
                std::uint64_t max_table_capacity)
      : cursor_(cursor), format_(format), table_(table), max_table_capacity_(max_table_capacity) {}

  // Reads as if no more entries than these had been evicted.
  void assume_dropped_count(std::uint64_t count) { dropped_count_ = count; }

  // The Insert Count is that of the moment when the section came.
  bool read_prefix(std::uint64_t insert_count);
  // Nothing at the end of the section, or at a fault.
  std::optional<Line> read_line();

  std::uint64_t required_insert_count() const { return required_insert_count_; }
  std::uint64_t base() const { return base_; }
  const std::vector<std::uint64_t>& references() const { return references_; }
  bool count_is_larger_than_needed() const { return count_is_larger_than_needed_; }

 private:
  bool read_required_insert_count(std::uint64_t insert_count);
  bool read_base();
  const Field* look_up(const FieldLine& line, std::size_t offset);
  const Field* relative_entry(const Integer& index, std::size_t offset);
  const Field* dynamic_entry(std::uint64_t absolute, std::size_t offset);
  void judge_end();
  void explain(const char* name, std::uint64_t number);

  Cursor& cursor_;
  const Format& format_;
  const DynamicTable& table_;
  std::uint64_t max_table_capacity_;
  std::uint64_t dropped_count_ = table_.dropped_count();

  SectionPrefix prefix_;
  std::uint64_t required_insert_count_ = 0;
  std::uint64_t base_ = 0;
  std::vector<std::uint64_t> references_;
  std::uint64_t needed_insert_count_ = 0;
  bool has_lines_ = false;
  bool count_is_larger_than_needed_ = false;
};

}  // namespace hpackcheck::model::rfc9204
