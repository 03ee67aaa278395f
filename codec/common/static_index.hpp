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
    return probe(fields_, field.hash, [&](const Entry& entry) { return same_field(entry, field); });
  }

  std::optional<std::uint32_t> find_name(const HashedField& field) const {
    return probe(names_, field.name_hash,
                 [&](const Entry& entry) { return same_name(entry, field); });
  }

 private:
  static constexpr std::size_t kSlots = 512;

  struct Slot {
    std::uint16_t tag = 0;
    std::uint8_t position = 0;
    bool used = false;
  };
  using Slots = std::array<Slot, kSlots>;

  static std::uint16_t tag_of(std::uint32_t hash) { return static_cast<std::uint16_t>(hash >> 16); }

  static void add(Slots& slots, std::uint32_t hash, std::size_t position) {
    std::uint32_t at = hash;
    while (slots[at % kSlots].used) ++at;
    slots[at % kSlots] = {tag_of(hash), static_cast<std::uint8_t>(position), true};
  }

  template <typename Predicate>
  std::optional<std::uint32_t> probe(const Slots& slots, std::uint32_t hash,
                                     Predicate matches) const {
    for (std::uint32_t at = hash; slots[at % kSlots].used; ++at) {
      const Slot slot = slots[at % kSlots];
      if (slot.tag == tag_of(hash) && matches(entries_[slot.position])) return slot.position;
    }
    return std::nullopt;
  }

  std::span<const Entry> entries_;
  Slots names_{};
  Slots fields_{};
};

}  // namespace hpackcheck::codec
