// The frames that bear on header compression, as they passed, for a report to show.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "conformance/http2/frame.hpp"

namespace hpackcheck::http2 {

struct LoggedFrame {
  bool sent = false;  // By us.
  FrameHeader header{};
  std::string start{};  // Of the payload.
};

class FrameLog {
 public:
  void add(bool sent, const Frame& frame) {
    constexpr std::size_t kKeptOctets = 96;
    constexpr std::size_t kMostFrames = 128;
    if (!matters(sent, frame)) return;
    if (frames_.size() == kMostFrames)
      frames_.erase(frames_.begin(), frames_.begin() + kMostFrames / 2);
    frames_.push_back({sent, frame, std::string(frame.payload.substr(0, kKeptOctets))});
  }

  // Those since the last call.
  std::vector<LoggedFrame> take() { return std::exchange(frames_, {}); }

 private:
  bool matters(bool sent, const Frame& frame) {
    if (frame.type != Type::settings)
      return frame.carries_block() || frame.type == Type::rst_stream || frame.type == Type::goaway;
    if (frame.has(kAck)) return std::exchange(sent ? owes_ack_ : awaits_ack_, false);
    const bool has_table_size = !table_sizes_in(frame).empty();
    (sent ? awaits_ack_ : owes_ack_) = has_table_size;
    return has_table_size;
  }

  bool owes_ack_ = false;  // For a table size.
  bool awaits_ack_ = false;
  std::vector<LoggedFrame> frames_;
};

}  // namespace hpackcheck::http2
