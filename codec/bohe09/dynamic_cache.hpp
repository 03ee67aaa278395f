#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "codec/bohe09/value.hpp"
#include "codec/common/ring.hpp"

namespace hpackcheck::codec::bohe09 {

// 128 slots, filled in turn and emptied oldest first. Entries are numbered as they arrive, from 0,
// and an entry's slot is its number modulo 128.
class DynamicCache {
 public:
  static constexpr unsigned kSlots = 128;

  // The views last until the cache changes.
  struct Item {
    std::string_view name;
    ValueType type;
    Instances instances;
  };

  static std::uint8_t slot_of(std::uint64_t number) { return number % kSlots; }

  std::uint64_t oldest_number() const { return entries_.first(); }
  std::uint64_t next_number() const { return entries_.next(); }
  // The slot is allocated.
  std::uint64_t number_in(unsigned slot) const {
    return oldest_number() + (slot - oldest_number()) % kSlots;
  }
  // Whether the slots from `first` to `last`, which is not below it, are all allocated.
  bool holds_slots(unsigned first, unsigned last) const {
    return full() || number_in(first) + (last - first) < next_number();
  }

  Item numbered(std::uint64_t number) const {
    const Stored& entry = entries_[number];
    const char* name = octets_.data() + (entry.start - octets_start_);
    return {{name, entry.name_length},
            entry.type,
            Instances({name + entry.name_length, entry.packed_length})};
  }
  // The newest entry with this name.
  std::optional<std::uint64_t> find_name(std::string_view name, std::uint32_t name_hash) const;

  // "Storage Size": every value, and each distinct name once.
  std::uint64_t size() const { return size_; }
  std::uint64_t cap() const { return cap_; }
  // The most that the size can be after a new entry, before any eviction for the cap.
  std::uint64_t size_after_adding(std::uint64_t added) const {
    return size_ + added - (full() ? entries_[oldest_number()].value_size : 0);
  }
  bool full() const { return entries_.size() == kSlots; }
  // The octets set aside for names and values.
  std::size_t memory() const { return octets_.capacity(); }

  void set_cap(std::uint32_t cap);
  // An item above the cap empties the cache, takes no slot, and returns false. `name` must not be
  // a view of this cache.
  bool store(std::string_view name, const Value& value);

 private:
  struct Stored {
    std::uint64_t start = 0;  // Of the name and then the value, among all octets ever stored.
    std::size_t packed_length = 0;
    std::uint64_t value_size = 0;
    std::uint32_t name_hash = 0;
    std::uint8_t name_length = 0;
    ValueType type = ValueType::text;
    // The newest entry of a name pays for it, being the last of them to leave.
    bool pays_for_name = true;
  };

  void evict_oldest();
  void make_room(std::size_t length);

  Ring<Stored> entries_;
  std::vector<char> octets_;
  std::uint64_t octets_start_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t cap_ = ~std::uint64_t{0};
};

}  // namespace hpackcheck::codec::bohe09
