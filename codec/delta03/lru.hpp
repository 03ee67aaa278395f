// Section 5: the static entries, and the queue of pairs that all header groups share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "codec/common/entry.hpp"
#include "codec/common/ring.hpp"
#include "codec/delta03/shared_string.hpp"
#include "codec/delta03/tables.hpp"

namespace hpackcheck::codec::delta03 {

// An entry's index as it would be if indices never wrapped. No two entries ever have the same.
using Id = std::uint64_t;

// The indices that stored entries take in turn: 65535 is followed by 65.
inline constexpr std::uint32_t kDynamicIndices = 65536 - kStaticEntries;
inline constexpr std::uint32_t kDefaultByteLimit = 4096;

constexpr bool is_static(Id id) { return id < kStaticEntries; }
constexpr std::uint32_t index_of(Id id) {
  return static_cast<std::uint32_t>(
      is_static(id) ? id : kStaticEntries + (id - kStaticEntries) % kDynamicIndices);
}

struct Pair {
  SharedString name;
  SharedString value;
};

class Lru {
 public:
  explicit Lru(std::optional<std::uint32_t> entry_limit);

  // The stored entries are those from `first` up to `next`.
  Id first() const { return id_of_zero_ + pairs_.first(); }
  Id next() const { return id_of_zero_ + pairs_.next(); }
  bool holds(Id id) const { return is_static(id) || (id >= first() && id < next()); }
  std::optional<Id> find(std::uint32_t index) const;

  // It must hold the entry.
  Entry entry(Id id) const;
  Pair pair(Id id) const;

  std::size_t count() const { return pairs_.size(); }
  std::uint64_t size() const { return size_; }
  std::uint32_t entry_limit() const { return entry_limit_; }
  std::uint32_t byte_limit() const { return byte_limit_; }
  void set_byte_limit(std::uint32_t limit);

  // Pairs must not outlive the LRU that made their strings.
  SharedString share(std::string_view text) { return strings_.share(text); }

  // Section 9, lru.store. A pair that it cannot store empties it, and takes no index.
  bool can_store(Entry entry) const {
    return entry_limit_ > 0 && entry.name.size() + entry.value.size() <= byte_limit_;
  }
  void store(Pair pair);
  // Evicts everything, and spends the indices of `skipped` pairs that came and went unseen.
  void clear(std::uint64_t skipped = 0);

 private:
  void pop_oldest();

  StringPool strings_;
  Ring<Pair> pairs_;
  Id id_of_zero_ = kStaticEntries;  // An id is this plus the number in the ring.
  std::uint64_t size_ = 0;
  std::uint32_t entry_limit_;
  std::uint32_t byte_limit_ = kDefaultByteLimit;
};

}  // namespace hpackcheck::codec::delta03
