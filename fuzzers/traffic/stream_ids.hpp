#pragma once

#include <algorithm>
#include <cstdint>

#include "fuzzers/traffic/chance.hpp"

namespace hpackcheck::traffic {

// Mostly new streams in order. Some are used again, and some agree with others in their low bits.
class StreamIds {
 public:
  explicit StreamIds(Random& random) : random_(random) {}

  void change_habits() {
    reuse_ = draw_odds(random_, {0, 0, 8, 2, 1});
    aliases_ = draw_odds(random_, {0, 0, 8, 2});
    if (random_.one_in(8)) first_ = newest_ += near_a_power(random_, 6, 50);
  }

  std::uint64_t next() {
    if (aliases_.come_up(random_)) {
      const int bit = random_.pick({8, 16, 32, 61});
      return earlier() + (std::uint64_t{1} << bit);
    }
    return reuse_.come_up(random_) ? earlier() : newest_ += 4;
  }

  std::uint64_t earlier() {
    return newest_ - std::min(newest_ - first_, 4 * random_.pick<std::uint64_t>({0, 0, 1, 2, 3}));
  }

 private:
  Random& random_;
  std::uint64_t first_ = 0;
  std::uint64_t newest_ = 0;
  Odds reuse_;
  Odds aliases_;
};

}  // namespace hpackcheck::traffic
