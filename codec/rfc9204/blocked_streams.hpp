// Section 2.2.1: the streams that hold a section, in the order in which their entries come.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <utility>

namespace hpackcheck::codec::qpack {

class BlockedStreams {
 public:
  // Those whose entries have not come.
  std::uint64_t count() const { return blocked_.size(); }

  std::optional<std::uint64_t> next_unblocked() const {
    if (unblocked_.empty()) return std::nullopt;
    return unblocked_.begin()->second;
  }

  void add(std::uint64_t stream, std::uint64_t required_insert_count) {
    blocked_.emplace(required_insert_count, stream);
  }

  void remove(std::uint64_t stream, std::uint64_t required_insert_count) {
    blocked_.erase({required_insert_count, stream});
    unblocked_.erase({required_insert_count, stream});
  }

  void unblock_up_to(std::uint64_t insert_count) {
    while (!blocked_.empty() && blocked_.begin()->first <= insert_count) {
      unblocked_.insert(blocked_.extract(blocked_.begin()));
    }
  }

 private:
  // A Required Insert Count, and a stream.
  std::set<std::pair<std::uint64_t, std::uint64_t>> blocked_;
  std::set<std::pair<std::uint64_t, std::uint64_t>> unblocked_;
};

}  // namespace hpackcheck::codec::qpack
