#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace hpackcheck {

struct Url {
  std::string scheme{};     // "http" or "https".
  std::string authority{};  // As it was written.
  std::string host{};       // An IPv6 address has lost its brackets.
  std::uint16_t port = 0;
  std::string path{};  // With the query.

  bool has_tls() const { return scheme == "https"; }
};

// Throws InputError.
Url parse_url(std::string_view text);

}  // namespace hpackcheck
