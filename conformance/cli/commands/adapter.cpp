#include "conformance/cli/command.hpp"
#include "conformance/subject/adapter/server.hpp"

namespace hpackcheck {
namespace {

struct AdapterOptions {
  bool model = false;

  void declare(Arguments& arguments) {
    arguments.flag("--model", model, "Serve the model instead");
  }
};

int run_adapter(const AdapterOptions& options) {
  const std::unique_ptr<InProcess> implementation = options.model ? make_model() : make_codec();
  Server(*implementation).serve();
  return kExitHeld;
}

}  // namespace

Command adapter_command() {
  return Command{"adapter",
                 "Serve the built-in codec over the adapter protocol",
                 {"hpackcheck check --impl 'hpackcheck adapter'",
                  "printf 'new decoder rfc7541 request\\ndecode 82\\n' | hpackcheck adapter"}}
      .running(run_adapter);
}

}  // namespace hpackcheck
