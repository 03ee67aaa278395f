#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "codec/common/hash_chains.hpp"
#include "codec/common/matching.hpp"
#include "codec/common/static_index.hpp"
#include "codec/delta03/lru.hpp"

namespace hpackcheck::codec::delta03 {

// The encoder's LRU. It never finds static entry 64, which the draft does not print.
class SearchableLru {
 public:
  explicit SearchableLru(std::optional<std::uint32_t> entry_limit) : lru_(entry_limit) {}

  const Lru& entries() const { return lru_; }

  bool matches(Id id, const HashedField& field) const { return same_field(lru_.entry(id), field); }

  // Both give the entry that will last longest: a static one, or else the newest.
  std::optional<Id> find(const HashedField& field) const {
    if (const auto position = static_index_.find(field)) return *position;
    return search(fields_, field.hash, [&](Id id) { return matches(id, field); });
  }
  std::optional<Id> find_name(const HashedField& field) const {
    if (const auto position = static_index_.find_name(field)) return *position;
    return search(names_, field.name_hash, [&](Id id) { return same_name(lru_.entry(id), field); });
  }

  SharedString share(std::string_view text) { return lru_.share(text); }

  // `field` has the hashes of `pair`.
  void store(Pair pair, const HashedField& field) {
    const Id id = lru_.next();
    lru_.store(std::move(pair));
    if (lru_.next() != id) {
      fields_.push({field.hash});
      names_.push({field.name_hash});
    }
    drop_evicted();
  }

  void set_byte_limit(std::uint32_t limit) {
    lru_.set_byte_limit(limit);
    drop_evicted();
  }

 private:
  static const StaticIndex& static_index() {
    static const StaticIndex index({kStaticTable.data(), kPrintedStaticEntries});
    return index;
  }

  // The chains number the stored entries from 0.
  template <typename Predicate>
  static std::optional<Id> search(const HashChains& chains, std::uint32_t hash, Predicate accept) {
    const auto number =
        chains.find(hash, [&](std::uint64_t each) { return accept(kStaticEntries + each); });
    if (!number) return std::nullopt;
    return kStaticEntries + *number;
  }

  void drop_evicted() {
    fields_.drop_before(lru_.first() - kStaticEntries);
    names_.drop_before(lru_.first() - kStaticEntries);
  }

  const StaticIndex& static_index_ = static_index();
  Lru lru_;
  HashChains fields_;
  HashChains names_;
};

}  // namespace hpackcheck::codec::delta03
