// The draws from which habits are made.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <vector>

#include "conformance/support/random.hpp"

namespace hpackcheck::traffic {

struct Odds {
  unsigned one_in = 0;      // 0 is never.
  bool is_regular = false;  // They come up at even intervals.
  unsigned turn = 0;

  bool come_up(Random& random) {
    return one_in != 0 && (is_regular ? ++turn % one_in == 0 : random.one_in(one_in));
  }
};

inline Odds draw_odds(Random& random, std::initializer_list<unsigned> choices) {
  return {random.pick(choices)};
}

inline Odds draw_rhythm(Random& random, std::initializer_list<unsigned> choices) {
  return {random.pick(choices), true};
}

// From 2^low up to 2^high, with every power of two alike.
inline std::uint64_t spread(Random& random, unsigned low, unsigned high) {
  const std::uint64_t power = std::uint64_t{1} << random.between(low, high - 1);
  return power + random.below(power);
}

inline std::uint64_t near_a_power(Random& random, unsigned low, unsigned high) {
  const std::uint64_t power = std::uint64_t{1} << random.between(low, high);
  return power + random.pick({-2, -1, -1, 0, 0, 1, 1, 2});
}

// Where it passes a power of two, by itself or times a small factor. What wraps there is small.
inline std::uint64_t near_an_overflow(Random& random) {
  const std::uint64_t bits =
      random.one_in(2) ? random.between(4, 64) : random.pick({16, 31, 32, 32, 62, 63, 64, 64});
  const std::uint64_t factor = random.pick({1, 1, 1, 1, 2, 3, 4, 5, 8, 8, 15, 30, 32});
  const std::uint64_t last_below = (~std::uint64_t{0} >> (64 - bits)) / factor;
  return last_below + (random.one_in(4) ? random.below(256) : random.pick({-1, 0, 1, 1, 2, 3}));
}

// Some of the choices, each of them rare or common. The enumeration ends with `count`.
template <typename Choice>
class Mix {
 public:
  void shuffle(Random& random) {
    tickets_.clear();
    turn_.reset();
    while (tickets_.empty()) {
      for (unsigned choice = 0; choice < static_cast<unsigned>(Choice::count); ++choice)
        add(static_cast<Choice>(choice), random.pick({0, 0, 0, 1, 4, 16}));
    }
  }
  void add(Choice choice, std::size_t weight) { tickets_.insert(tickets_.end(), weight, choice); }

  // Until the next shuffle, one choice comes every time, or two or three come in turn.
  void take_turns(Random& random) {
    tickets_.resize(random.pick({1, 1, 2, 2, 3}));
    for (Choice& each : tickets_)
      each = static_cast<Choice>(random.below(static_cast<unsigned>(Choice::count)));
    turn_ = 0;
  }

  Choice draw(Random& random) {
    return turn_ ? tickets_[++*turn_ % tickets_.size()] : random.pick(tickets_);
  }

 private:
  std::vector<Choice> tickets_;
  std::optional<std::size_t> turn_;
};

}  // namespace hpackcheck::traffic
