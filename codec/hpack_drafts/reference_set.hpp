// Section 3.1.3.
#pragma once

#include <bit>
#include <cstdint>

#include "codec/hpack/dynamic_table.hpp"
#include "codec/hpack_drafts/number_set.hpp"

namespace hpackcheck::codec::hpack_drafts {

// Names an entry in a way that insertions leave alone, which an index does not.
struct Reference {
  static Reference to_dynamic(std::uint64_t number) { return {number, false}; }
  static Reference to_static(std::uint64_t row) { return {row, true}; }

  std::uint64_t number;  // In the header table, or else a row of the static table, from 0.
  bool is_static;
};

// Section 3.1.4: the header table, newest first, and then the static table. Positions are from 0.
inline std::uint64_t position_of(Reference reference, const hpack::DynamicTable& table) {
  return reference.is_static ? table.count() + reference.number : table.age_of(reference.number);
}
inline Reference reference_at(std::uint64_t position, const hpack::DynamicTable& table) {
  return position < table.count() ? Reference::to_dynamic(table.number_of(position))
                                  : Reference::to_static(position - table.count());
}

// Each operation, and each step of a walk, takes constant time.
class ReferenceSet {
 public:
  // Call it whenever the table has changed. Section 3.3.2: evicted entries leave the set.
  void follow(const hpack::DynamicTable& table) {
    end_ = table.next_number();
    dynamic_.move_window(table.oldest_number(), end_);
  }

  // For these three, the entry must be in its table.
  bool contains(Reference reference) const {
    return reference.is_static ? (static_ & bit(reference)) != 0
                               : dynamic_.contains(reference.number);
  }
  void add(Reference reference) {
    if (reference.is_static) {
      static_ |= bit(reference);
    } else {
      dynamic_.add(reference.number);
    }
  }
  void remove(Reference reference) {
    if (reference.is_static) {
      static_ &= ~bit(reference);
    } else {
      dynamic_.remove(reference.number);
    }
  }

  void clear() {
    dynamic_.clear();
    static_ = 0;
  }

  // By ascending index, for as long as `visit` returns true.
  template <typename Visitor>
  void walk(Visitor visit) const {
    for (auto next = dynamic_.last_below(end_); next; next = dynamic_.last_below(*next)) {
      if (!visit(Reference::to_dynamic(*next))) return;
    }
    for (std::uint64_t rows = static_; rows != 0; rows &= rows - 1) {
      if (!visit(Reference::to_static(std::countr_zero(rows)))) return;
    }
  }

 private:
  static std::uint64_t bit(Reference reference) { return std::uint64_t{1} << reference.number; }

  // One word of the third level spans the entries of a table of 8 MiB or more.
  NumberSet<3> dynamic_;
  std::uint64_t end_ = 0;
  std::uint64_t static_ = 0;  // No static table has more than 64 rows.
};

}  // namespace hpackcheck::codec::hpack_drafts
