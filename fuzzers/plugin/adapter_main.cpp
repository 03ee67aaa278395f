// Serves the plug-in that it is linked with over the adapter protocol.
#include <iostream>

#include "conformance/subject/adapter/server.hpp"
#include "conformance/support/input_error.hpp"
#include "fuzzers/plugin/plugin.hpp"

int main() {
  try {
    const auto implementation = hpackcheck::make_plugin(hpackcheck_describe());
    hpackcheck::Server(*implementation).serve();
    return 0;
  } catch (const hpackcheck::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
