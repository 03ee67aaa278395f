#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "codec/common/ring.hpp"
#include "codec/delta03/lru.hpp"

namespace hpackcheck::codec::delta03 {

// Section 9's store_later: the pairs that wait for the end of their block. A block may bring any
// number, but only the last LRU-full can outlast it, so the others are merely counted.
class PendingStores {
 public:
  explicit PendingStores(Lru& lru) : lru_(lru) {}

  // A clone shares the name of the entry `name_source`. A kvsto has none, and pays for its own.
  void add(Entry entry, std::optional<Id> name_source) {
    if (!lru_.can_store(entry)) {
      while (!queue_.empty()) skip_oldest();
      evicts_all_ = true;
      return;
    }
    const std::size_t size = entry.value.size() + (name_source ? 0 : entry.name.size());
    size_ += size;
    while (queue_.size() >= lru_.entry_limit() || size_ > lru_.byte_limit()) skip_oldest();
    SharedString name = name_source ? lru_.pair(*name_source).name : lru_.share(entry.name);
    queue_.push({{std::move(name), lru_.share(entry.value)}, size});
  }

  void store_all() {
    if (std::exchange(evicts_all_, false)) lru_.clear(std::exchange(skipped_, 0));
    while (!queue_.empty()) lru_.store(take_oldest());
  }

 private:
  struct Pending {
    Pair pair;
    std::size_t size = 0;  // The least that it will add to the LRU.
  };

  Pair take_oldest() {
    Pending oldest = std::move(queue_[queue_.first()]);
    queue_.pop();
    size_ -= oldest.size;
    return std::move(oldest.pair);
  }

  // Later pairs will evict this one, and so everything before it.
  void skip_oldest() {
    take_oldest();
    ++skipped_;
    evicts_all_ = true;
  }

  Lru& lru_;
  Ring<Pending> queue_;
  std::uint64_t size_ = 0;
  std::uint64_t skipped_ = 0;
  bool evicts_all_ = false;
};

}  // namespace hpackcheck::codec::delta03
