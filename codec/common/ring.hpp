#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace hpackcheck::codec {

// A queue that numbers its items as they arrive, from 0, and allocates only when it grows.
template <typename Item>
class Ring {
 public:
  // The numbers of the oldest item, and of the next to arrive.
  std::uint64_t first() const { return first_; }
  std::uint64_t next() const { return next_; }
  std::size_t size() const { return next_ - first_; }
  bool empty() const { return next_ == first_; }
  bool holds(std::uint64_t number) const { return number - first_ < size(); }

  Item& operator[](std::uint64_t number) { return items_[number & mask_]; }
  const Item& operator[](std::uint64_t number) const { return items_[number & mask_]; }

  // Returns the new item's place, which holds whatever was there before.
  Item& push() {
    if (size() == capacity_) [[unlikely]]
      move_to(capacity_ == 0 ? kSmallest : 2 * capacity_);
    return (*this)[next_++];
  }
  void push(Item item) { push() = std::move(item); }
  // The item stays where it is until another takes its place.
  void pop() { ++first_; }
  // The number is at least first(), and at most next().
  void pop_before(std::uint64_t number) { first_ = number; }

  void shrink_to_fit() {
    std::size_t capacity = items_.size();
    while (capacity > kSmallest && capacity / 4 >= size()) capacity /= 2;
    if (capacity < items_.size()) move_to(capacity);
  }

 private:
  static constexpr std::size_t kSmallest = 32;

  [[gnu::noinline]] void move_to(std::size_t capacity) {
    std::vector<Item> items(capacity);
    for (std::uint64_t number = first_; number != next_; ++number) {
      items[number & (capacity - 1)] = std::move((*this)[number]);
    }
    items_ = std::move(items);
    capacity_ = capacity;
    mask_ = capacity - 1;
  }

  std::vector<Item> items_;
  std::size_t capacity_ = 0;
  std::uint64_t mask_ = 0;
  std::uint64_t first_ = 0;
  std::uint64_t next_ = 0;
};

}  // namespace hpackcheck::codec
