// The two ways to get a channel. TLS is always for HTTP/2 (RFC 9113, section 3.2). Only sockets.cpp
// sees Boost.Asio, which is slow to compile.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "conformance/support/net/certificate.hpp"
#include "conformance/support/net/channel.hpp"
#include "conformance/support/net/url.hpp"

namespace hpackcheck {

// Which certificates to believe. By default, those of the system's authorities.
struct Trust {
  bool anyone = false;
  std::string file{};
};

// Connects to one host, whose name it resolves once. Several threads may share it.
class Dialer {
 public:
  // Throws ConnectionError, or InputError for the file of `trust`.
  Dialer(const Url& url, const Trust& trust);
  ~Dialer();

  bool is_loopback() const;
  // Throws ConnectionError.
  std::unique_ptr<Channel> dial(Deadline deadline) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

// Listens on 127.0.0.1 alone.
class ListeningSocket {
 public:
  // The port 0 stands for any that is free. Throws InputError.
  explicit ListeningSocket(std::uint16_t port, const Certificate* for_tls = nullptr);
  ~ListeningSocket();

  std::uint16_t port() const;
  // Null if nobody has come by the first deadline. Throws ConnectionError if the handshake of TLS
  // fails, or lasts beyond the second.
  std::unique_ptr<Channel> accept(Deadline arrival, Deadline handshake = {});

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace hpackcheck
