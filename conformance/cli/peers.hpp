// The flags that choose servers and clients as subjects (docs/servers.md).
#pragma once

#include <memory>
#include <vector>

#include "conformance/cli/command.hpp"
#include "conformance/subject/subject.hpp"

namespace hpackcheck {

struct Peers {
  std::vector<std::string> servers;
  bool insecure = false;
  std::string cacert;
  std::optional<std::uint16_t> backend;
  std::optional<std::uint8_t> connections;
  std::optional<std::uint16_t> rate;
  bool costly = false;

  std::vector<std::string> clients;
  bool tls = false;

  void declare(Arguments& arguments);
  bool any() const { return !servers.empty() || !clients.empty(); }
};

// Throws InputError, also for a flag that has nothing to apply to. No name is among those taken.
std::vector<std::unique_ptr<Subject>> start_peers(const Peers& peers,
                                                  std::optional<double> timeout_seconds,
                                                  std::vector<std::string> names_taken);

}  // namespace hpackcheck
