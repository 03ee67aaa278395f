// RFC 7541, sections 2.3.2 and 4.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "codec/common/entry.hpp"
#include "codec/common/ring.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec::hpack {

inline constexpr std::uint32_t kDefaultTableSize = 4096;

// The octets of the entries lie end to end in one arena, and slide back to its start when they
// reach its end. So an entry costs no allocation, and memory follows the entries held.
//
// An entry has an age, 0 for the newest, and a number, which counts insertions and never changes.
// Its views last until the table next changes.
class DynamicTable {
 public:
  std::size_t count() const { return slots_.size(); }
  std::uint64_t size() const { return size_; }
  std::uint64_t maximum_size() const { return maximum_size_; }

  std::uint64_t oldest_number() const { return slots_.first(); }
  std::uint64_t next_number() const { return slots_.next(); }
  std::uint64_t age_of(std::uint64_t number) const { return next_number() - 1 - number; }
  std::uint64_t number_of(std::uint64_t age) const { return next_number() - 1 - age; }

  // The entry must be there.
  Entry numbered(std::uint64_t number) const {
    const Slot& slot = slots_[number];
    const char* name = arena_.get() + (slot.position - arena_position_);
    return {{name, slot.name_size}, {name + slot.name_size, slot.value_size}};
  }
  Entry aged(std::uint64_t age) const { return numbered(number_of(age)); }

  // Section 4.3.
  void set_maximum_size(std::uint64_t maximum_size);

  // Section 4.4. Returns false if the entry is too large, which empties the table. The name may be
  // that of an entry of this table, even one that goes; the value may not.
  bool insert(std::string_view name, std::string_view value);

  // RFC 9204, section 4.3.4. The entry must be there, and may go to make room for its copy.
  void duplicate(std::uint64_t number);

  // Newest first.
  void visit(FieldSink& sink) const;

 private:
  struct Slot {
    std::uint64_t position = 0;  // Counts all octets ever stored, so sliding leaves it alone.
    std::uint32_t name_size = 0;
    std::uint32_t value_size = 0;
  };

  void evict_down_to(std::uint64_t size);
  std::uint64_t oldest_position() const;
  std::size_t capacity_for(std::size_t needed) const;
  std::string_view make_room(std::string_view name, std::size_t value_size);
  void move_octets(std::uint64_t from, std::size_t capacity);

  Ring<Slot> slots_;
  std::unique_ptr<char[]> arena_;
  std::size_t capacity_ = 0;
  std::uint64_t arena_position_ = 0;  // Of the arena's first octet.
  std::uint64_t end_position_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t maximum_size_ = kDefaultTableSize;
};

}  // namespace hpackcheck::codec::hpack
