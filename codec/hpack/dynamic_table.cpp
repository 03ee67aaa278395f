#include "codec/hpack/dynamic_table.hpp"

#include <algorithm>
#include <cstring>
#include <functional>

#include "codec/common/words.hpp"

namespace hpackcheck::codec::hpack {
namespace {

constexpr std::size_t kSmallestArena = 1024;

}  // namespace

void DynamicTable::set_maximum_size(std::uint64_t maximum_size) {
  maximum_size_ = maximum_size;
  evict_down_to(maximum_size);
  // Memory is given back only when most of it is idle, so that resizing cannot be made to thrash.
  const std::size_t capacity = capacity_for(end_position_ - oldest_position());
  if (capacity_ > 8 * capacity) move_octets(oldest_position(), capacity);
  slots_.shrink_to_fit();
}

bool DynamicTable::insert(std::string_view name, std::string_view value) {
  const std::uint64_t entry_size = size_of({name, value});
  if (entry_size > maximum_size_) {
    evict_down_to(0);
    return false;
  }
  evict_down_to(maximum_size_ - entry_size);

  const std::size_t octets = name.size() + value.size();
  if (end_position_ - arena_position_ + octets >= capacity_) name = make_room(name, value.size());
  char* const place = arena_.get() + (end_position_ - arena_position_);
  copy_octets(value, copy_octets(name, place));
  slots_.push({end_position_, static_cast<std::uint32_t>(name.size()),
               static_cast<std::uint32_t>(value.size())});
  end_position_ += octets;
  size_ += entry_size;
  return true;
}

// The name and value lie side by side, so they are stored as one name and then parted.
void DynamicTable::duplicate(std::uint64_t number) {
  const Slot original = slots_[number];
  insert({numbered(number).name.data(), std::size_t{original.name_size} + original.value_size}, {});
  Slot& copy = slots_[number_of(0)];
  copy.name_size = original.name_size;
  copy.value_size = original.value_size;
}

void DynamicTable::visit(FieldSink& sink) const {
  for (std::size_t age = 0; age < count(); ++age) {
    const Entry entry = aged(age);
    sink.on_field({entry.name, entry.value});
  }
}

// The octets of an evicted entry stay in the arena until it next needs room.
inline void DynamicTable::evict_down_to(std::uint64_t size) {
  while (size_ > size) {
    size_ -= size_of(numbered(slots_.first()));
    slots_.pop();
  }
}

std::uint64_t DynamicTable::oldest_position() const {
  return slots_.empty() ? end_position_ : slots_[slots_.first()].position;
}

// Spare room keeps slides rare enough that they cost a constant for each octet stored.
std::size_t DynamicTable::capacity_for(std::size_t needed) const {
  const std::uint64_t ample = maximum_size_ + maximum_size_ / 2;
  const std::uint64_t wanted = std::min(3 * std::uint64_t{needed}, ample);
  return std::max<std::uint64_t>({wanted, needed + 1, kSmallestArena});
}

// Section 4.4 warns that the name may be that of an entry just evicted. It then moves too, so
// this returns where the name now is.
std::string_view DynamicTable::make_room(std::string_view name, std::size_t value_size) {
  const char* const arena = arena_.get();
  const bool name_is_ours = !name.empty() && std::greater_equal<>()(name.data(), arena) &&
                            std::less<>()(name.data(), arena + capacity_);
  const std::uint64_t name_position =
      name_is_ours ? arena_position_ + static_cast<std::uint64_t>(name.data() - arena)
                   : end_position_;

  const std::uint64_t from = std::min(oldest_position(), name_position);
  const std::size_t needed = end_position_ - from + name.size() + value_size;
  const bool roomy = capacity_ > needed + needed / 2;
  move_octets(from, roomy ? capacity_ : std::max(capacity_, capacity_for(needed)));
  if (!name_is_ours) return name;
  return {arena_.get() + (name_position - from), name.size()};
}

// Moves the octets from a position on to the start of an arena of this capacity.
void DynamicTable::move_octets(std::uint64_t from, std::size_t capacity) {
  const char* const source = arena_.get() + (from - arena_position_);
  const std::size_t count = end_position_ - from;
  if (capacity == capacity_) {
    std::memmove(arena_.get(), source, count);
  } else {
    auto arena = std::make_unique_for_overwrite<char[]>(capacity);
    std::copy_n(source, count, arena.get());
    arena_ = std::move(arena);
    capacity_ = capacity;
  }
  arena_position_ = from;
}

}  // namespace hpackcheck::codec::hpack
