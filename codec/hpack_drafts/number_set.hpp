#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <variant>

#include "codec/common/ring.hpp"

namespace hpackcheck::codec::hpack_drafts {

// An ordered set of the numbers in a window that moves upwards, a bit for each. No operation scans
// the window: each level above the first says which words of the one below have members, and
// emptying the set only starts a new epoch, in which the words of earlier ones count as zero.
template <unsigned kLevels>
class NumberSet {
 public:
  // Neither bound may go down. Members below `first` leave the set.
  void move_window(std::uint64_t first, std::uint64_t end) {
    first_ = first;
    if (words_.first() == first / kBits && words_.next() > end / kBits) return;
    while (words_.next() <= end / kBits) words_.push({});
    while (words_.first() < first / kBits) words_.pop();
    words_.shrink_to_fit();
    if constexpr (kLevels > 1) occupied_.move_window(words_.first(), words_.next());
  }

  // For these three, the number must be in the window.
  bool contains(std::uint64_t number) const { return (bits_at(number / kBits) & bit(number)) != 0; }
  void add(std::uint64_t number) { store(number / kBits, bits_at(number / kBits) | bit(number)); }
  void remove(std::uint64_t number) {
    store(number / kBits, bits_at(number / kBits) & ~bit(number));
  }

  void clear() {
    ++epoch_;
    if constexpr (kLevels > 1) occupied_.clear();
  }

  // The largest member below `end`, which is not past the end of the window.
  std::optional<std::uint64_t> last_below(std::uint64_t end) const {
    while (end > first_) {
      const std::uint64_t last = end - 1;
      const std::uint64_t bits = bits_at(last / kBits) << (kBits - 1 - last % kBits);
      if (bits != 0) {
        const std::uint64_t number = last - std::countl_zero(bits);
        return number >= first_ ? std::optional(number) : std::nullopt;
      }
      end = occupied_end(last / kBits) * kBits;
    }
    return std::nullopt;
  }

 private:
  static constexpr unsigned kBits = 64;

  struct Word {
    std::uint64_t bits = 0;
    std::uint64_t epoch = 0;
  };

  static std::uint64_t bit(std::uint64_t number) { return std::uint64_t{1} << number % kBits; }

  std::uint64_t bits_at(std::uint64_t word) const {
    return words_[word].epoch == epoch_ ? words_[word].bits : 0;
  }

  void store(std::uint64_t word, std::uint64_t bits) {
    if constexpr (kLevels > 1) {
      if (bits == 0) {
        occupied_.remove(word);
      } else if (bits_at(word) == 0) {
        occupied_.add(word);
      }
    }
    words_[word] = {bits, epoch_};
  }

  // Where the words below this one that may have members end.
  std::uint64_t occupied_end(std::uint64_t word) const {
    if constexpr (kLevels > 1) {
      const std::optional<std::uint64_t> occupied = occupied_.last_below(word);
      return occupied ? *occupied + 1 : 0;
    } else {
      return word;
    }
  }

  Ring<Word> words_;
  std::uint64_t first_ = 0;
  std::uint64_t epoch_ = 0;
  std::conditional_t<(kLevels > 1), NumberSet<kLevels - 1>, std::monostate> occupied_;
};

}  // namespace hpackcheck::codec::hpack_drafts
