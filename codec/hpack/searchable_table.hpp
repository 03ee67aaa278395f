#pragma once

#include <cstdint>
#include <optional>

#include "codec/common/hash_chains.hpp"
#include "codec/common/matching.hpp"
#include "codec/hpack/dynamic_table.hpp"

namespace hpackcheck::codec::hpack {

// An encoder's dynamic table. Searches return the number of the newest entry that matches.
class SearchableTable {
 public:
  static constexpr std::uint64_t kNoEnd = ~std::uint64_t{0};

  const DynamicTable& entries() const { return table_; }

  void set_maximum_size(std::uint32_t maximum_size) {
    table_.set_maximum_size(maximum_size);
    forget_evicted();
  }

  bool insert(const HashedField& field) {
    const bool stored = table_.insert(field.name, field.value);
    forget_evicted();
    if (stored) {
      fields_.push(field.hash);
      names_.push(field.name_hash);
    }
    return stored;
  }

  // RFC 9204, section 4.3.4.
  void duplicate(std::uint64_t number) {
    const std::uint32_t hash = fields_.hash_of_item(number);
    const std::uint32_t name_hash = names_.hash_of_item(number);
    table_.duplicate(number);
    forget_evicted();
    fields_.push(hash);
    names_.push(name_hash);
  }

  // Both look only at entries numbered below `end`.
  std::optional<std::uint64_t> find(const HashedField& field, std::uint64_t end = kNoEnd) const {
    return fields_.find(field.hash, [&](std::uint64_t number) {
      return (end == kNoEnd || number < end) && same_field(table_.numbered(number), field);
    });
  }

  std::optional<std::uint64_t> find_name(const HashedField& field,
                                         std::uint64_t end = kNoEnd) const {
    return names_.find(field.name_hash, [&](std::uint64_t number) {
      return (end == kNoEnd || number < end) && same_name(table_.numbered(number), field);
    });
  }

 private:
  void forget_evicted() {
    fields_.drop_before(table_.oldest_number());
    names_.drop_before(table_.oldest_number());
  }

  DynamicTable table_;
  HashChains fields_;
  HashChains names_;
};

}  // namespace hpackcheck::codec::hpack
