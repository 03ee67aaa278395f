#pragma once

#include <array>
#include <optional>
#include <string>

#include "conformance/evidence/frames/conversation.hpp"

namespace hpackcheck {

// Finds HTTP/2 in the two streams of octets of a connection, which may be on any port, may start
// as HTTP/1.1, and may have been joined late. The two ends are numbered 0 and 1.
class Tap {
 public:
  // `count` is of the connections that have turned out to be HTTP/2.
  Tap(std::array<std::string, 2> ends, std::size_t& count, Listener& listener)
      : names_(std::move(ends)), count_(count), listener_(listener) {}

  void feed(std::size_t end, std::string_view octets);
  // The capture lacks some of what that end has sent, after so many octets.
  void lose(std::size_t end, std::int64_t after);
  void finish();

  bool is_http2() const { return conversation_.has_value(); }

 private:
  struct End {
    std::string held{};  // While it is not known what they are, or whose.
    bool is_reading = false;
    bool is_hopeless = false;
  };

  void recognise(std::size_t end, std::string_view latest);
  void start_reading(std::size_t end, http2::Side side, std::string_view frames, bool from_start);
  http2::Side side_of(std::size_t end) const {
    return end == client_ ? http2::Side::client : http2::Side::server;
  }

  std::array<std::string, 2> names_;
  std::size_t& count_;
  Listener& listener_;
  std::array<End, 2> ends_;
  std::size_t client_ = 0;
  std::optional<Conversation> conversation_;
};

}  // namespace hpackcheck
