// Stands in for an engine: runs files, or folders of them, up to the first finding.
#include <fmt/format.h>

#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"
#include "fuzzers/engine/entry.hpp"
#include "fuzzers/engine/input_files.hpp"

int main(int argc, char** argv) {
  using namespace hpackcheck;
  const fuzz::Target& target = fuzz::choose_target(argv[0]);
  try {
    const std::set<std::string> files = fuzz::input_files({argv + 1, argv + argc});
    if (files.empty()) throw InputError("there are no inputs: name files, or folders of them");
    for (const std::string& file : files) {
      try {
        target.run(read_file(file));
      } catch (const fuzz::Finding& finding) {
        fmt::print(stderr, "{}  input     {}\n", finding.what(), escaped(file));
        return 1;
      }
    }
    fmt::print("{}: {} passed\n", target.name, files.size());
    return 0;
  } catch (const InputError& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}
