#include "conformance/model/delta03/lru.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck::model::delta03 {

Lru::Lru(const StaticEntries& static_entries, std::uint32_t max_lru_entries)
    : static_entries_(&static_entries),
      static_size_(std::min<std::uint64_t>(static_entries.size(), kIndexCount - 1)),
      max_lru_entries_(std::min<std::uint64_t>(max_lru_entries, dynamic_index_count())) {}

// Section 5: after 65535 the indices start again just past the static entries.
const KeyValue* Lru::lookup(std::uint64_t index) const {
  if (index < static_size_) return &(*static_entries_)[index];
  if (index >= kIndexCount) return nullptr;
  const std::uint64_t queue_index =
      index < first_index() ? dynamic_index_count() + index - first_index() : index - first_index();
  return queue_index < queue_.size() ? &queue_[queue_index] : nullptr;
}

std::uint64_t Lru::index_at_age(std::size_t age) const {
  const std::uint64_t count = dynamic_index_count();
  const std::uint64_t newest = first_position_ + queue_.size() + count - 1;
  return static_size_ + (newest + count - age % count) % count;
}

// Here the key counts even if storing it would cost nothing.
bool Lru::can_ever_hold(const Field& field) const {
  return max_lru_entries_ > 0 && field.name.size() + field.value.size() <= max_byte_size_;
}

bool Lru::has_room_for(const KeyValue& pair) const {
  return queue_.size() < max_lru_entries_ &&
         stored_byte_size_ + reserve_size(pair) <= max_byte_size_;
}

void Lru::push(KeyValue pair) {
  stored_byte_size_ += reserve_size(pair);
  if (pair.key != kStaticKey) ++key_references_[pair.key];
  queue_.push_back(std::move(pair));
}

void Lru::pop_oldest() {
  const KeyValue& oldest = queue_.front();
  if (oldest.key != kStaticKey && --key_references_[oldest.key] == 0) {
    key_references_.erase(oldest.key);
  }
  stored_byte_size_ -= reserve_size(oldest);
  first_position_ = (first_position_ + 1) % dynamic_index_count();
  queue_.pop_front();
}

// Section 5, lru.stored_byte_size: a key is paid for once, however many entries share it.
std::uint64_t Lru::reserve_size(const KeyValue& pair) const {
  const bool key_is_paid = pair.key == kStaticKey || key_references_.contains(pair.key);
  return pair.field->value.size() + (key_is_paid ? 0 : pair.field->name.size());
}

}  // namespace hpackcheck::model::delta03
