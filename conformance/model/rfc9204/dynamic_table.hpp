// The dynamic table (RFC 9204, section 3.2).
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "conformance/model/outcome.hpp"

namespace hpackcheck::model::rfc9204 {

class DynamicTable {
 public:
  // Shared, so that duplicates and copies of the table cost little.
  using Entry = std::shared_ptr<const Field>;

  std::uint64_t insert_count() const { return dropped_count_ + entries_.size(); }
  std::uint64_t dropped_count() const { return dropped_count_; }
  std::uint64_t capacity() const { return capacity_; }
  std::uint64_t size() const { return size_; }

  // Section 3.2.4. Null if the entry has gone or has not come.
  const Field* at(std::uint64_t absolute) const { return share(absolute).get(); }
  Entry share(std::uint64_t absolute) const;
  HeaderList newest_first() const;

  // Both return what they evict, oldest first. The entry must not be larger than the capacity.
  std::vector<Entry> set_capacity(std::uint64_t capacity);
  std::vector<Entry> insert(Entry entry);

 private:
  std::vector<Entry> evict_down_to(std::uint64_t size);

  std::deque<Entry> entries_;  // Oldest first.
  std::uint64_t dropped_count_ = 0;
  std::uint64_t capacity_ = 0;
  std::uint64_t size_ = 0;
};

}  // namespace hpackcheck::model::rfc9204
