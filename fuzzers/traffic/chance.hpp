// The draws from which habits are made.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "conformance/support/random.hpp"

namespace hpackcheck::traffic {

struct Odds {
  unsigned one_in = 0;  // 0 is never.

  bool come_up(Random& random) const { return one_in != 0 && random.one_in(one_in); }
};

inline Odds draw_odds(Random& random, std::initializer_list<unsigned> choices) {
  return {random.pick(choices)};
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

// Some of the choices, each of them rare or common. The enumeration ends with `count`.
template <typename Choice>
class Mix {
 public:
  void shuffle(Random& random) {
    tickets_.clear();
    while (tickets_.empty()) {
      for (unsigned choice = 0; choice < static_cast<unsigned>(Choice::count); ++choice)
        add(static_cast<Choice>(choice), random.pick({0, 0, 0, 1, 4, 16}));
    }
  }
  void add(Choice choice, std::size_t weight) { tickets_.insert(tickets_.end(), weight, choice); }

  Choice draw(Random& random) const { return random.pick(tickets_); }

 private:
  std::vector<Choice> tickets_;
};

}  // namespace hpackcheck::traffic
