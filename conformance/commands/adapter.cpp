#include "conformance/commands/commands.hpp"
#include "conformance/implementation/server.hpp"

namespace hpackcheck {

int adapter_command(const AdapterOptions& options) {
  const std::unique_ptr<InProcess> implementation = options.model ? make_model() : make_builtin();
  Server(*implementation).serve();
  return kExitHeld;
}

}  // namespace hpackcheck
