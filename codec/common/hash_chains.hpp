#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "codec/common/ring.hpp"

namespace hpackcheck::codec {

// Finds the items of a first-in, first-out table by any of their hashes, newest first. Items are
// numbered as they arrive, from 0. Dropping one costs nothing: a chain simply ends at a number that
// has gone.
template <typename Item, std::size_t kHashes>
class BasicHashChains {
 public:
  using Hashes = std::array<std::uint32_t, kHashes>;

  void push(Hashes hashes, Item item = {}) {
    if (kBucketsForItem * nodes_.size() >= mask_) [[unlikely]]
      grow();
    Node& node = nodes_.push();
    node.item = item;
    node.hashes = hashes;
    link(node, nodes_.next() - 1);
  }
  // Drops the items numbered below `first`.
  void drop_before(std::uint64_t first) { nodes_.pop_before(first); }

  Item& operator[](std::uint64_t number) { return nodes_[number].item; }
  const Item& operator[](std::uint64_t number) const { return nodes_[number].item; }
  const Hashes& hashes_of(std::uint64_t number) const { return nodes_[number].hashes; }

  // The newest item with this hash that `accept` takes. Giving up after a few costs a little
  // compression, and keeps colliding or repeated input from costing quadratic time.
  template <std::size_t kWhich = 0, typename Predicate>
  std::optional<std::uint64_t> find(std::uint32_t hash, Predicate&& accept) const {
    if (nodes_.empty()) return std::nullopt;
    Link link = heads_[kHashes * (hash & mask_) + kWhich];
    for (int step = 0; step < kLongestSearch; ++step) {
      const Link age = static_cast<Link>(nodes_.next()) - link;
      if (age >= nodes_.size()) break;
      const std::uint64_t number = nodes_.next() - 1 - age;
      const Node& node = nodes_[number];
      if (node.hashes[kWhich] == hash && accept(number)) return number;
      link = node.older[kWhich];
    }
    return std::nullopt;
  }

 private:
  static constexpr int kLongestSearch = 16;
  static constexpr std::size_t kBucketsForItem = 4;
  static constexpr std::size_t kFewestBuckets = 128;

  // An item's number and 1, so that 0 is none. Once that wraps, a stale link may lead to another
  // item, which only costs steps.
  using Link = std::uint32_t;

  struct Node {
    [[no_unique_address]] Item item{};
    Hashes hashes{};
    std::array<Link, kHashes> older{};
  };

  void link(Node& node, std::uint64_t number) {
#pragma GCC unroll 2
    for (std::size_t which = 0; which < kHashes; ++which) {
      Link& head = heads_[kHashes * (node.hashes[which] & mask_) + which];
      node.older[which] = std::exchange(head, static_cast<Link>(number + 1));
    }
  }

  [[gnu::noinline]] void grow() {
    const std::size_t count = std::max(4 * (mask_ + 1), kFewestBuckets);
    heads_.assign(kHashes * count, 0);
    mask_ = count - 1;
    for (std::uint64_t number = nodes_.first(); number != nodes_.next(); ++number)
      link(nodes_[number], number);
  }

  std::vector<Link> heads_;  // For each bucket, one for each hash.
  std::size_t mask_ = 0;
  Ring<Node> nodes_;
};

using HashChains = BasicHashChains<std::monostate, 1>;

}  // namespace hpackcheck::codec
