#pragma once

#include <memory>
#include <optional>
#include <string>

#include "conformance/subject/peer/origin.hpp"
#include "conformance/subject/subject.hpp"
#include "conformance/support/net/sockets.hpp"

namespace hpackcheck {

struct ServerOptions {
  Trust trust{};
  std::shared_ptr<Origin> origin{};  // If the server is a proxy to it.
  std::optional<double> timeout_seconds{};
  std::optional<std::size_t> connections{};  // At a time.
  std::optional<double> rate{};              // New connections a second.
  bool costly = false;
};

// Learns what a plain request gets. Throws InputError if that is no response. `traits` has the
// name and the flag.
std::unique_ptr<Subject> reach_server(const Url& url, const ServerOptions& options, Traits traits);

}  // namespace hpackcheck
