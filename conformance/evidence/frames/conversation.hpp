// Turns the frames of one connection into a flow for each direction.
#pragma once

#include <array>
#include <deque>
#include <string>

#include "conformance/evidence/listener.hpp"

namespace hpackcheck {

class Conversation {
 public:
  // Connections are numbered from 1. The only one of a paste has the number 0.
  Conversation(std::size_t number, const std::string& ends, Listener& listener);

  // `octets` follow any fixed preface. The first call for a side says whether they are its first.
  void feed(http2::Side sender, std::string_view octets, bool from_start);
  // Settings that came outside a frame, and need no acknowledgment (RFC 7540, section 3.2.1).
  void apply_upgrade(std::string_view settings);
  // Some of its octets are missing, so nothing more of that side can be read.
  void lose(http2::Side sender);
  // What is left over of a side, as in "a HEADERS frame of 30 octets has only 26". Empty if
  // nothing.
  std::string unfinished(http2::Side sender) const;
  void finish();

  Flow& flow(http2::Side sender) { return of(sender).flow; }

 private:
  struct Direction {
    Flow flow;
    http2::FrameReader reader{{.frame = std::size_t{1} << 24}};
    bool has_begun = false;
    bool has_stopped = false;
    // The table sizes in each SETTINGS frame that the other side has sent, and this one has yet to
    // acknowledge. Those that it has acknowledged bind its next block.
    std::deque<std::vector<std::uint32_t>> offered{};
    std::vector<std::uint32_t> acknowledged{};
  };

  Direction& of(http2::Side side) { return directions_[static_cast<std::size_t>(side)]; }
  void hear(Direction& own, Direction& other, const http2::Frame& frame);

  Listener& listener_;
  std::array<Direction, 2> directions_;
};

// One side of one connection, pasted in pieces.
class PastedFrames {
 public:
  PastedFrames(std::string name, Listener& listener)
      : name_(std::move(name)), listener_(listener) {}

  void feed(std::string_view octets) { octets_ += octets; }
  // Throws InputError if a frame or a block is cut short, before anything has been handed over.
  void finish();

 private:
  std::string name_;
  Listener& listener_;
  std::string octets_;
};

// The side that has sent these frames, if one of them shows it.
std::optional<http2::Side> sender_of(std::string_view frames);

}  // namespace hpackcheck
