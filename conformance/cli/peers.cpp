#include "conformance/cli/peers.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "conformance/subject/peer/client.hpp"
#include "conformance/subject/peer/server.hpp"
#include "conformance/support/process/process.hpp"

namespace hpackcheck {
namespace {

// The flags that say how to treat the servers, as they would be typed again.
std::string server_flags(const Peers& peers) {
  std::string flags;
  if (peers.insecure) flags += " --insecure";
  if (!peers.cacert.empty()) flags += " --cacert " + shell_quoted(peers.cacert);
  if (peers.backend) flags += fmt::format(" --backend {}", *peers.backend);
  if (peers.connections) flags += fmt::format(" --connections {}", *peers.connections);
  if (peers.rate) flags += fmt::format(" --rate {}", *peers.rate);
  if (peers.costly) flags += " --costly";
  return flags;
}

void check_flags(const Peers& peers) {
  if (const std::string flags = server_flags(peers); peers.servers.empty() && !flags.empty())
    throw InputError(flags.substr(1, flags.find(' ', 1) - 1) + " needs --server");
  if (peers.tls && peers.clients.empty())
    throw InputError("--tls needs --client; a server has TLS if its URL starts with https://");
  if (peers.backend == 0) throw InputError("--backend must be a port from 1 to 65535");
  if (peers.connections == 0) throw InputError("--connections must be at least 1");
  if (peers.rate == 0) throw InputError("--rate must be at least 1");
}

}  // namespace

void Peers::declare(Arguments& arguments) {
  arguments.texts("--server", "URL", servers,
                  "Check a running HTTP/2 server: http:// with prior knowledge, or https://");
  arguments.flag("-k,--insecure", insecure, "Do not verify the server's certificate");
  arguments.text("--cacert", "FILE", cacert, "Verify it against the certificates in this PEM file");
  arguments.number<std::uint16_t>(
      "--backend", backend,
      "The server is a proxy to this port of 127.0.0.1: be its HTTP/1.1 origin");
  arguments.number<std::uint8_t>("--connections", connections,
                                 "Hold this many connections to a server at most (default: 1)");
  arguments.number<std::uint16_t>(
      "--rate", rate, "Open this many a second at most (default: 50, or 10000 on loopback)");
  arguments.flag("--costly", costly,
                 "Send bombs and long stories to a server that is not on loopback");
  arguments.texts("--client", "COMMAND", clients,
                  "Check the HTTP/2 client that this command runs, with {url} for its URL");
  arguments.flag("--tls", tls, "Serve the client with TLS; {cacert} is the certificate's file");
}

std::vector<std::unique_ptr<Subject>> start_peers(const Peers& peers,
                                                  std::optional<double> timeout_seconds,
                                                  std::vector<std::string> names_taken) {
  check_flags(peers);
  const auto traits_for = [&](const std::string& name, const std::string& flags) {
    const std::string timeout =
        timeout_seconds ? fmt::format(" --timeout {}", *timeout_seconds) : "";
    return Traits{.name = names_taken.emplace_back(distinct_name(name, names_taken)),
                  .flag = flags + timeout};
  };
  const ServerOptions options{
      .trust = {peers.insecure, peers.cacert},
      .origin = peers.backend ? std::make_shared<Origin>(*peers.backend) : nullptr,
      .timeout_seconds = timeout_seconds,
      .connections = peers.connections,
      .rate = peers.rate,
      .costly = peers.costly};

  std::vector<std::unique_ptr<Subject>> started;
  started.reserve(peers.servers.size() + peers.clients.size());
  for (const std::string& text : peers.servers) {
    const Url url = parse_url(text);
    started.push_back(reach_server(
        url, options,
        traits_for(url.authority, "--server " + shell_quoted(text) + server_flags(peers))));
  }
  for (const std::string& command : peers.clients) {
    const std::string program = std::filesystem::path(split_command(command).front()).filename();
    started.push_back(start_client(
        command, {peers.tls, timeout_seconds},
        traits_for(program, "--client " + shell_quoted(command) + (peers.tls ? " --tls" : ""))));
  }
  return started;
}

}  // namespace hpackcheck
