#pragma once

#include <cstdint>
#include <optional>
#include <variant>

#include "codec/common/hash_chains.hpp"
#include "codec/common/matching.hpp"
#include "codec/hpack/dynamic_table.hpp"

namespace hpackcheck::codec::hpack {

// An encoder's dynamic table, with a Note of the encoder's own on each entry. Searches return the
// number of the newest entry that matches.
template <typename Note>
class BasicSearchableTable {
 public:
  static constexpr std::uint64_t kNoEnd = ~std::uint64_t{0};

  const DynamicTable& entries() const { return table_; }
  Note& note_on(std::uint64_t number) { return chains_[number]; }
  const Note& note_on(std::uint64_t number) const { return chains_[number]; }
  std::uint32_t hash_of_entry(std::uint64_t number) const {
    return chains_.hashes_of(number)[kOfField];
  }
  std::uint32_t name_hash_of_entry(std::uint64_t number) const {
    return chains_.hashes_of(number)[kOfName];
  }

  void set_maximum_size(std::uint32_t maximum_size) {
    table_.set_maximum_size(maximum_size);
    forget_evicted();
  }

  bool insert(const HashedField& field, Note note = {}) {
    const bool stored = table_.insert(field.name, field.value);
    forget_evicted();
    if (stored) chains_.push({field.hash, field.name_hash}, note);
    return stored;
  }

  // RFC 9204, section 4.3.4.
  void duplicate(std::uint64_t number) {
    const auto hashes = chains_.hashes_of(number);
    const Note note = chains_[number];
    table_.duplicate(number);
    forget_evicted();
    chains_.push(hashes, note);
  }

  // Both look only at entries numbered below `end`.
  std::optional<std::uint64_t> find(const HashedField& field, std::uint64_t end = kNoEnd) const {
    return chains_.template find<kOfField>(field.hash, [&](std::uint64_t number) {
      return (end == kNoEnd || number < end) && same_field(table_.numbered(number), field);
    });
  }

  std::optional<std::uint64_t> find_name(const HashedField& field,
                                         std::uint64_t end = kNoEnd) const {
    return chains_.template find<kOfName>(field.name_hash, [&](std::uint64_t number) {
      return (end == kNoEnd || number < end) && same_name(table_.numbered(number), field);
    });
  }

 private:
  static constexpr std::size_t kOfField = 0;
  static constexpr std::size_t kOfName = 1;

  void forget_evicted() { chains_.drop_before(table_.oldest_number()); }

  DynamicTable table_;
  BasicHashChains<Note, 2> chains_;
};

using SearchableTable = BasicSearchableTable<std::monostate>;

}  // namespace hpackcheck::codec::hpack
