#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "codec/common/entry.hpp"
#include "codec/common/matching.hpp"

namespace hpackcheck::codec {

// Finds the first position of a field or a name in a static table of at most 128 entries.
class StaticIndex {
 public:
  explicit StaticIndex(std::span<const Entry> entries) : entries_(entries) {
    for (std::size_t position = 0; position < entries.size(); ++position) {
      const HashedField field(entries[position].name, entries[position].value);
      if (!find_name(field)) add(names_, field.name_hash, position);
      add(fields_, field.hash, position);
    }
  }

  std::optional<std::uint32_t> find(const HashedField& field) const {
    return probe(fields_, field.hash,
                 [&](std::size_t position) { return same_field(entries_[position], field); });
  }

  std::optional<std::uint32_t> find_name(const HashedField& field) const {
    return probe(names_, field.name_hash,
                 [&](std::size_t position) { return same_name(entries_[position], field); });
  }

 private:
  static constexpr std::size_t kSlots = 512;

  struct Slot {
    std::uint16_t tag = 0;  // 0 if the slot is free.
    std::uint8_t position = 0;
    // Another entry wanted this slot. Few are so, which lets a processor foresee where probing
    // ends.
    bool is_passed = false;
  };
  using Slots = std::array<Slot, kSlots>;

  static std::uint16_t tag_of(std::uint32_t hash) {
    return static_cast<std::uint16_t>(hash >> 16 | 1);
  }

  static void add(Slots& slots, std::uint32_t hash, std::size_t position) {
    std::uint32_t at = hash;
    while (slots[at % kSlots].tag != 0) slots[at++ % kSlots].is_passed = true;
    slots[at % kSlots] = {tag_of(hash), static_cast<std::uint8_t>(position)};
  }

  template <typename Predicate>
  static std::optional<std::uint32_t> probe(const Slots& slots, std::uint32_t hash,
                                            Predicate matches) {
    for (std::uint32_t at = hash;; ++at) {
      const Slot& slot = slots[at % kSlots];
      if (slot.tag == tag_of(hash) && matches(slot.position)) return slot.position;
      if (!slot.is_passed) [[likely]]
        return std::nullopt;
    }
  }

  std::span<const Entry> entries_;
  Slots names_{};
  Slots fields_{};
};

}  // namespace hpackcheck::codec
