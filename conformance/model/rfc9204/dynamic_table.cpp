#include "conformance/model/rfc9204/dynamic_table.hpp"

#include <utility>

namespace hpackcheck::model::rfc9204 {

DynamicTable::Entry DynamicTable::share(std::uint64_t absolute) const {
  if (absolute < dropped_count_ || absolute >= insert_count()) return nullptr;
  return entries_[absolute - dropped_count_];
}

HeaderList DynamicTable::newest_first() const {
  HeaderList fields;
  fields.reserve(entries_.size());
  for (std::size_t i = entries_.size(); i > 0; --i) fields.push_back(*entries_[i - 1]);
  return fields;
}

std::vector<DynamicTable::Entry> DynamicTable::set_capacity(std::uint64_t capacity) {
  capacity_ = capacity;
  return evict_down_to(capacity);
}

std::vector<DynamicTable::Entry> DynamicTable::insert(Entry entry) {
  std::vector<Entry> evicted = evict_down_to(capacity_ - entry_size(*entry));
  size_ += entry_size(*entry);
  entries_.push_back(std::move(entry));
  return evicted;
}

// Section 3.2.2.
std::vector<DynamicTable::Entry> DynamicTable::evict_down_to(std::uint64_t size) {
  std::vector<Entry> evicted;
  for (; size_ > size; ++dropped_count_) {
    size_ -= entry_size(*entries_.front());
    evicted.push_back(std::move(entries_.front()));
    entries_.pop_front();
  }
  return evicted;
}

}  // namespace hpackcheck::model::rfc9204
