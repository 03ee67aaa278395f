// Dynamic table management (RFC 7541, section 4). The drafts call it the header table.
#pragma once

#include <cstdint>
#include <deque>

#include "conformance/model/outcome.hpp"

namespace hpackcheck::model::hpack {

constexpr std::uint32_t kDefaultTableSize = 4096;

class DynamicTable {
 public:
  // Newest first.
  const std::deque<Field>& entries() const { return entries_; }
  std::uint64_t size() const { return size_; }
  std::uint64_t maximum_size() const { return maximum_size_; }
  // How many entries have ever been added, the evicted ones included.
  std::uint64_t additions() const { return additions_; }

  // Between blocks there is no recorder.
  void set_maximum_size(std::uint64_t maximum_size, Recorder* recorder);
  // Whether the entry fitted. It is taken by value because its source may be evicted.
  bool add(Field field, Recorder& recorder);

 private:
  void evict_down_to(std::uint64_t size, Recorder* recorder);

  std::deque<Field> entries_;
  std::uint64_t size_ = 0;
  std::uint64_t maximum_size_ = kDefaultTableSize;
  std::uint64_t additions_ = 0;
};

}  // namespace hpackcheck::model::hpack
