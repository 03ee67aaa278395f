// The static entries and the LRU, which share one space of 16-bit indices (section 5).
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "conformance/story/field.hpp"

namespace hpackcheck::model::delta03 {

inline constexpr std::uint32_t kDefaultMaxByteSize = 4096;
inline constexpr std::uint32_t kDefaultMaxLruEntries = 1024;
inline constexpr std::uint64_t kIndexCount = 1U << 16U;

// Stands for a reference-counted key. Each skvsto makes one, even if it spells a key that is
// already held; clones and copies share it.
using KeyId = std::uint64_t;
inline constexpr KeyId kStaticKey = 0;

struct KeyValue {
  std::shared_ptr<const Field> field{};
  KeyId key = kStaticKey;
};

using StaticEntries = std::vector<KeyValue>;

class Lru {
 public:
  // The static entries must outlive the LRU.
  Lru(const StaticEntries& static_entries, std::uint32_t max_lru_entries);

  // Null if the index is neither static nor live.
  const KeyValue* lookup(std::uint64_t index) const;

  // The steps of lru.store in section 9. Limits are inclusive (docs/formats.md).
  bool can_ever_hold(const Field& field) const;
  bool has_room_for(const KeyValue& pair) const;
  void push(KeyValue pair);
  void pop_oldest();

  void set_max_byte_size(std::uint32_t size) { max_byte_size_ = size; }
  std::uint64_t max_byte_size() const { return max_byte_size_; }
  std::uint32_t max_lru_entries() const { return static_cast<std::uint32_t>(max_lru_entries_); }
  std::uint64_t stored_byte_size() const { return stored_byte_size_; }

  // Oldest first.
  const std::deque<KeyValue>& queue() const { return queue_; }
  std::uint64_t first_index() const { return static_size_ + first_position_; }
  std::uint64_t index_at_age(std::size_t age) const;
  std::uint64_t static_size() const { return static_size_; }

 private:
  std::uint64_t dynamic_index_count() const { return kIndexCount - static_size_; }
  std::uint64_t reserve_size(const KeyValue& pair) const;

  const StaticEntries* static_entries_;
  std::uint64_t static_size_;
  std::uint64_t max_lru_entries_;
  std::uint64_t max_byte_size_ = kDefaultMaxByteSize;

  std::deque<KeyValue> queue_;
  std::uint64_t first_position_ = 0;  // Of the oldest entry, among the dynamic indices.
  std::uint64_t stored_byte_size_ = 0;
  std::map<KeyId, std::size_t> key_references_;
};

}  // namespace hpackcheck::model::delta03
