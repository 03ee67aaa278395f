#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

namespace hpackcheck::codec {

// Room to write in, which is reused and never cleared.
class Buffer {
 public:
  // At least `size` octets. What they held before is lost.
  char* reserve(std::size_t size) {
    if (size > capacity_ || !octets_) {
      const std::size_t capacity = std::max({size, capacity_ + capacity_ / 2, kSmallest});
      octets_ = std::make_unique_for_overwrite<char[]>(capacity);
      capacity_ = capacity;
    }
    return octets_.get();
  }

 private:
  static constexpr std::size_t kSmallest = 256;

  std::unique_ptr<char[]> octets_;
  std::size_t capacity_ = 0;
};

}  // namespace hpackcheck::codec
