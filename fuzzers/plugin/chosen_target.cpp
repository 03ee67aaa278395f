// Makes the plug-in that it is linked with the target of a fuzzer.
#include <cstdlib>
#include <iostream>

#include "conformance/support/input_error.hpp"
#include "fuzzers/engine/entry.hpp"
#include "fuzzers/plugin/target.hpp"

namespace hpackcheck::fuzz {
namespace {

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

// A mistake in the set-up is no finding, so the engine must not see the program end.
template <typename Action>
auto or_exit(Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    std::cerr << error.what() << '\n';
    std::_Exit(2);
  }
}

}  // namespace

const Target& choose_target(std::string_view program) {
  static const Target kTarget = or_exit([&] {
    Target target = plugin_target(
        hpackcheck_describe(), program,
        {.story_file = variable("HPACKCHECK_STORY"), .ignored = variable("HPACKCHECK_IGNORE")});
    target.run = [run = target.run](std::string_view input) { or_exit([&] { run(input); }); };
    return target;
  });
  return kTarget;
}

}  // namespace hpackcheck::fuzz
