#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "conformance/support/clock.hpp"

namespace hpackcheck {

// A connection could not be made. The message names the cause, and is safe to print.
class ConnectionError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Octets in both directions, over TCP or TLS.
class Channel {
 public:
  enum class Reading { octets, closed, timed_out };

  virtual ~Channel() = default;

  // They are written during the calls below, so neither side can block the other.
  virtual void send(std::string_view octets) = 0;
  // Appends what arrives next.
  virtual Reading receive(std::string& octets, Deadline deadline) = 0;
  virtual void flush(Deadline deadline) = 0;
};

}  // namespace hpackcheck
