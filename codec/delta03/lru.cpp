#include "codec/delta03/lru.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck::codec::delta03 {
namespace {

constexpr std::uint32_t kDefaultEntryLimit = 1024;

}  // namespace

// More entries than indices would have to share them.
Lru::Lru(std::optional<std::uint32_t> entry_limit)
    : entry_limit_(std::min(entry_limit.value_or(kDefaultEntryLimit), kDynamicIndices)) {}

std::optional<Id> Lru::find(std::uint32_t index) const {
  if (is_static(index)) return index;
  const std::uint32_t position = (index + kDynamicIndices - index_of(first())) % kDynamicIndices;
  if (position >= count()) return std::nullopt;
  return first() + position;
}

Entry Lru::entry(Id id) const {
  if (is_static(id)) return kStaticTable[id];
  const Pair& stored = pairs_[id - id_of_zero_];
  return {stored.name.text(), stored.value.text()};
}

Pair Lru::pair(Id id) const {
  if (!is_static(id)) return pairs_[id - id_of_zero_];
  return {SharedString(kStaticTable[id].name), SharedString(kStaticTable[id].value)};
}

void Lru::set_byte_limit(std::uint32_t limit) {
  byte_limit_ = limit;
  while (size_ > byte_limit_) pop_oldest();
  pairs_.shrink_to_fit();
  strings_.free_spares();
}

void Lru::store(Pair pair) {
  if (!can_store({pair.name.text(), pair.value.text()})) {
    clear();
    return;
  }
  size_ += pair.name.enter_lru() + pair.value.size();
  while (count() >= entry_limit_ || size_ > byte_limit_) pop_oldest();
  pairs_.push(std::move(pair));
}

void Lru::clear(std::uint64_t skipped) {
  while (!pairs_.empty()) pop_oldest();
  id_of_zero_ += skipped;
}

void Lru::pop_oldest() {
  Pair oldest = std::move(pairs_[pairs_.first()]);
  pairs_.pop();
  size_ -= oldest.name.leave_lru() + oldest.value.size();
}

}  // namespace hpackcheck::codec::delta03
