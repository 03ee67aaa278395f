// Section 10 leaves the choice between stateful and ephemeral operations to the compressor. Any
// choice decodes alike; these were measured on recorded traffic, and know no names in advance.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "codec/common/matching.hpp"
#include "codec/common/repeat_history.hpp"
#include "codec/delta03/lru.hpp"

namespace hpackcheck::codec::delta03 {

class Strategy {
 public:
  explicit Strategy(const Lru& lru) : lru_(lru) {}

  void begin_list() { ++list_; }

  // The LRU holds the field at `id`. A member costs nothing while it stays, but it must be toggled
  // off when it goes, and its copy in every block pushes other entries out.
  bool should_be_member(const HashedField& field, Id id, bool is_member) {
    history_.note_hit(field);
    const std::uint64_t streak = extend_streak(field);
    if (is_member || lru_.size() < lru_.byte_limit() / 2) return true;
    // Only a copy keeps an old entry that is still in use from being evicted.
    if (!is_static(id) && id - lru_.first() < lru_.count() * 9 / 16) return true;
    return streak > kShortestStreak + weight_of(field.value.size()) / 4;
  }

  // The LRU does not hold the field.
  bool should_store(const HashedField& field, bool name_has_index) {
    const bool likely_again = history_.note_miss(field);
    extend_streak(field);
    const std::uint64_t size = field.value.size();
    if (size > lru_.byte_limit() / 2) return false;
    return likely_again || !name_has_index || weight_of(size) <= kLight ||
           lru_.size() + size <= std::uint64_t{lru_.byte_limit()} * 3 / 4;
  }

  // Whether to make a block's ephemeral operations of one kind stateful, and so save their run.
  // `size` is that of all their values.
  bool should_store_too(std::size_t size) const { return weight_of(size) <= kLight; }
  bool should_join_too(std::size_t count, std::size_t size) const {
    return count * kToggleWeight + weight_of(size) <= kLight + kToggleWeight;
  }

 private:
  static constexpr std::uint64_t kLight = 60;
  static constexpr std::uint64_t kToggleWeight = 30;
  static constexpr std::uint64_t kShortestStreak = 3;

  struct Streak {
    std::uint32_t hash = 0;
    std::uint16_t first_list = 0;
    std::uint16_t last_list = 0;
  };

  // The size that would take the same share of an LRU with the default limit.
  std::uint64_t weight_of(std::uint64_t size) const {
    return size * kDefaultByteLimit / std::max(lru_.byte_limit(), std::uint32_t{1});
  }

  // Returns how many lists in a row have had the field before this one.
  std::uint64_t extend_streak(const HashedField& field) {
    const auto lists_since = [&](std::uint16_t list) {
      return static_cast<std::uint16_t>(list_ - list);
    };
    Streak& streak = streaks_[field.hash % streaks_.size()];
    if (streak.hash != field.hash || lists_since(streak.last_list) > 1) streak = {field.hash, list_};
    streak.last_list = list_;
    return lists_since(streak.first_list);
  }

  const Lru& lru_;
  RepeatHistory history_;
  std::array<Streak, 256> streaks_{};
  std::uint16_t list_ = 0;
};

}  // namespace hpackcheck::codec::delta03
