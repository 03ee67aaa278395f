#pragma once

#include <memory>
#include <optional>
#include <string>

#include "conformance/subject/subject.hpp"

namespace hpackcheck {

struct ClientOptions {
  bool tls = false;
  std::optional<double> timeout_seconds{};
};

// The command is run anew for each connection, with {url} and {cacert} replaced. Throws InputError
// unless it makes a request. `traits` has the name and the flag.
std::unique_ptr<Subject> start_client(const std::string& command, const ClientOptions& options,
                                      Traits traits);

}  // namespace hpackcheck
