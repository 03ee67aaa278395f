#pragma once

#include <cstddef>
#include <vector>

#include "codec/delta03/lru.hpp"

namespace hpackcheck::codec::delta03 {

// A header group, or the toggles of a block. It is held as the edges at which membership changes,
// so a range costs the same to flip however long it is.
class IdSet {
 public:
  // The ids from `begin` up to `end`.
  void flip(Id begin, Id end);
  void flip(const IdSet& other);
  void clear();

  // Leaves only what the LRU still holds (section 9, lru.pop_oldest), and replaces `ids` with those
  // members, by ascending index. Eviction itself then has no group to visit.
  void settle(const Lru& lru, std::vector<Id>& ids);

 private:
  void cancel_equal_edges();

  // An id is a member if an odd number of edges are at or below it.
  std::vector<Id> edges_;
  std::size_t distinct_edges_ = 0;  // When last counted.
};

}  // namespace hpackcheck::codec::delta03
