// One program holds all the project's targets, and runs the one that it is named after.
#include <cstdio>
#include <cstdlib>

#include "fuzzers/engine/entry.hpp"

const hpackcheck::fuzz::Target& hpackcheck::fuzz::choose_target(std::string_view program) {
  if (const Target* target = find_target(program)) return *target;
  std::fputs("Start this program through a link or a copy with one of these names:\n", stderr);
  for (const Target& target : targets()) std::puts(target.name.c_str());
  std::fflush(stdout);
  std::_Exit(2);
}
