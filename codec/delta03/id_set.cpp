#include "codec/delta03/id_set.hpp"

#include <algorithm>

namespace hpackcheck::codec::delta03 {

void IdSet::flip(Id begin, Id end) {
  // Memory follows the entries that can be named, not how often they are.
  constexpr std::size_t kSpareEdges = 64;
  if (edges_.size() > 2 * distinct_edges_ + kSpareEdges) cancel_equal_edges();
  edges_.push_back(begin);
  edges_.push_back(end);
}

void IdSet::flip(const IdSet& other) {
  edges_.insert(edges_.end(), other.edges_.begin(), other.edges_.end());
}

void IdSet::clear() {
  edges_.clear();
  distinct_edges_ = 0;
}

void IdSet::settle(const Lru& lru, std::vector<Id>& ids) {
  // Evicted ids lie between the static and the stored ones, and that gap closes up.
  for (Id& edge : edges_) {
    if (!is_static(edge)) edge = std::max(edge, lru.first());
  }
  cancel_equal_edges();

  ids.clear();
  const auto after = [&](Id id) { return id + 1 == kStaticEntries ? lru.first() : id + 1; };
  for (std::size_t at = 0; at < edges_.size(); at += 2) {
    for (Id id = edges_[at]; id < edges_[at + 1]; id = after(id)) ids.push_back(id);
  }

  // After a wrap, the newest entries have the lowest indices.
  const auto stored = std::find_if_not(ids.begin(), ids.end(), is_static);
  const auto by_index = [](Id left, Id right) { return index_of(left) < index_of(right); };
  std::rotate(stored, std::is_sorted_until(stored, ids.end(), by_index), ids.end());
}

void IdSet::cancel_equal_edges() {
  std::sort(edges_.begin(), edges_.end());
  std::size_t kept = 0;
  for (const Id edge : edges_) {
    if (kept > 0 && edges_[kept - 1] == edge) {
      --kept;
    } else {
      edges_[kept++] = edge;
    }
  }
  edges_.resize(kept);
  distinct_edges_ = kept;
}

}  // namespace hpackcheck::codec::delta03
