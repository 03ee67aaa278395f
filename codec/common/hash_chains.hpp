#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "codec/common/ring.hpp"

namespace hpackcheck::codec {

// Finds the items of a first-in, first-out table by hash, newest first. Items are numbered as they
// arrive, from 0. Dropping one costs nothing: a chain simply ends at a number that has gone.
class HashChains {
 public:
  void push(std::uint32_t hash) {
    if (8 * links_.size() >= heads_.size()) grow();
    links_.push({hash, 0});
    link(links_.next() - 1);
  }
  // Drops the items numbered below `first`.
  void drop_before(std::uint64_t first) {
    while (links_.first() < first) links_.pop();
  }

  std::uint32_t hash_of_item(std::uint64_t number) const { return links_[number].hash; }

  // The newest item with this hash that `accept` takes. Giving up after a few costs a little
  // compression, and keeps colliding or repeated input from costing quadratic time.
  template <typename Predicate>
  std::optional<std::uint64_t> find(std::uint32_t hash, Predicate&& accept) const {
    if (links_.empty()) return std::nullopt;
    std::uint64_t number = heads_[hash & (heads_.size() - 1)];
    for (int step = 0; step < kLongestSearch && links_.holds(number); ++step) {
      const Link& link = links_[number];
      if (link.hash == hash && accept(number)) return number;
      number = link.older;
    }
    return std::nullopt;
  }

 private:
  static constexpr int kLongestSearch = 16;
  static constexpr std::uint64_t kNone = ~std::uint64_t{0};

  struct Link {
    std::uint32_t hash = 0;
    std::uint64_t older = kNone;
  };

  void link(std::uint64_t number) {
    Link& added = links_[number];
    added.older = std::exchange(heads_[added.hash & (heads_.size() - 1)], number);
  }

  void grow() {
    heads_.assign(heads_.empty() ? 512 : 2 * heads_.size(), kNone);
    for (std::uint64_t number = links_.first(); number != links_.next(); ++number) link(number);
  }

  std::vector<std::uint64_t> heads_;
  Ring<Link> links_;
};

}  // namespace hpackcheck::codec
