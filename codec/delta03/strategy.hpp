// Section 10 leaves the choice between stateful and ephemeral operations to the compressor. Any
// choice decodes alike; these were measured on recorded traffic, and know no names in advance.
#pragma once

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
    if (!is_static(id) && id - lru_.first() < lru_.count() * 5 / 8) return true;
    return streak >= kLongStreak;
  }

  // The LRU does not hold the field.
  bool should_store(const HashedField& field, bool name_has_index) {
    const bool likely_again = history_.note_miss(field);
    extend_streak(field);
    if (field.value.size() > lru_.byte_limit() / 2) return false;
    return likely_again || !name_has_index || is_light(field.value.size());
  }

  // Values of this size push so little out that storing them is worth any chance of a saving.
  bool is_light(std::size_t size) const { return size <= lru_.byte_limit() / 32; }

 private:
  static constexpr std::uint64_t kLongStreak = 4;

  struct Streak {
    std::uint32_t hash = 0;
    std::uint16_t first_list = 0;
    std::uint16_t last_list = 0;
  };

  // Returns how many lists in a row have had the field before this one.
  std::uint64_t extend_streak(const HashedField& field) {
    const auto lists_since = [&](std::uint16_t list) {
      return static_cast<std::uint16_t>(list_ - list);
    };
    Streak& streak = streaks_[field.hash % streaks_.size()];
    if (streak.hash != field.hash || lists_since(streak.last_list) > 1)
      streak = {field.hash, list_};
    streak.last_list = list_;
    return lists_since(streak.first_list);
  }

  const Lru& lru_;
  RepeatHistory history_;
  std::array<Streak, 512> streaks_{};
  std::uint16_t list_ = 0;
};

}  // namespace hpackcheck::codec::delta03
