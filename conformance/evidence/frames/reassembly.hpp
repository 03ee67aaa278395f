#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace hpackcheck {

// Puts the segments of one direction of a TCP connection in order (RFC 9293, section 3.4). tshark
// can too, but it keeps every connection in memory, and takes a pass over the file for each.
class Reassembly {
 public:
  // The sequence number of the first octet. Without it, that of the first segment to be added.
  void start_at(std::uint32_t sequence) { next_ = next_.value_or(sequence); }

  // Returns the octets that now follow those returned before.
  std::string add(std::uint32_t sequence, std::string octets) {
    constexpr std::size_t kMostHeld = std::size_t{32} << 20;
    start_at(sequence);
    // Sequence numbers wrap, so a segment's place is found from its distance.
    const std::int64_t place = delivered_ + static_cast<std::int32_t>(sequence - *next_);
    if (held_octets_ > kMostHeld) return "";
    if (std::string& held = held_[place]; octets.size() > held.size()) {
      held_octets_ += octets.size() - held.size();
      held = std::move(octets);
    }

    std::string ready;
    for (auto first = held_.begin(); first != held_.end() && first->first <= delivered_;
         first = held_.erase(first)) {
      const auto seen = static_cast<std::size_t>(delivered_ - first->first);
      held_octets_ -= first->second.size();
      if (seen >= first->second.size()) continue;
      const std::size_t fresh = first->second.size() - seen;
      ready.append(first->second, seen);
      delivered_ += static_cast<std::int64_t>(fresh);
      *next_ += static_cast<std::uint32_t>(fresh);
    }
    return ready;
  }

  // Something has come after octets that have not.
  bool has_gap() const { return !held_.empty(); }
  std::int64_t delivered() const { return delivered_; }

 private:
  std::optional<std::uint32_t> next_;
  std::int64_t delivered_ = 0;
  std::map<std::int64_t, std::string> held_;
  std::size_t held_octets_ = 0;
};

}  // namespace hpackcheck
