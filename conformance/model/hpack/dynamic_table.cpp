#include "conformance/model/hpack/dynamic_table.hpp"

#include <utility>

namespace hpackcheck::model::hpack {

// Section 4.3: entry eviction when the dynamic table size changes.
void DynamicTable::set_maximum_size(std::uint64_t maximum_size, Recorder* recorder) {
  maximum_size_ = maximum_size;
  evict_down_to(maximum_size, recorder);
}

// Section 4.4: entry eviction when adding new entries.
bool DynamicTable::add(Field field, Recorder& recorder) {
  const std::uint64_t needed = entry_size(field);
  if (needed > maximum_size_) {
    evict_down_to(0, &recorder);
    recorder.note(Event::Kind::too_large, field);
    return false;
  }
  evict_down_to(maximum_size_ - needed, &recorder);
  recorder.note(Event::Kind::inserted, field);
  entries_.push_front(std::move(field));
  size_ += needed;
  ++additions_;
  return true;
}

void DynamicTable::evict_down_to(std::uint64_t size, Recorder* recorder) {
  while (size_ > size) {
    if (recorder != nullptr) recorder->note(Event::Kind::evicted, entries_.back());
    size_ -= entry_size(entries_.back());
    entries_.pop_back();
  }
}

}  // namespace hpackcheck::model::hpack
