// One program holds all the project's targets, and runs the one that it is named after.
#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "fuzzers/engine/boundaries.hpp"
#include "fuzzers/engine/entry.hpp"
#include "fuzzers/targets/heap_meter.hpp"
#include "fuzzers/traffic/traffic.hpp"

// The linker gives these names to the ends of libFuzzer's counters of edges, if there are any.
#if defined(__linux__)
extern "C" [[gnu::weak]] char __start___sancov_cntrs[];
extern "C" [[gnu::weak]] char __stop___sancov_cntrs[];
#endif

namespace hpackcheck::fuzz {
namespace {

void forget_edges() {
#if defined(__linux__)
  std::fill(__start___sancov_cntrs, __stop___sancov_cntrs, 0);
#endif
}

bool is_invented(std::string_view input) {
  return traffic::read_recipe(input) || input.starts_with(kEnduranceOpening);
}

// The engine learns nothing from an invented input. It has no neighbours worth trying, and whatever
// it was first to reach would be lost to the short inputs that can build on it.
Target with_inventions(Target target) {
  const std::uint64_t mutation_effort = target.recipient->has_streams() ? 150 : 50;
  static traffic::Schedule schedule;
  target.run = [run = target.run, mutation_effort](std::string_view input) {
    comparisons_muted = is_invented(input);
    const std::uint64_t before = effort_so_far();
    run(input);
    const std::uint64_t effort = effort_so_far() - before;
    if (const auto recipe = traffic::read_recipe(input))
      schedule.note_traffic(recipe->scale, effort);
    if (comparisons_muted) return forget_edges();
    schedule.note_ordinary_input(mutation_effort + effort);
  };
  const bool endures = target.recipient->role == Role::decoder && !target.recipient->has_streams();
  target.invent = [endures](std::string_view parent, Random& random) -> std::optional<std::string> {
    if (const std::optional<traffic::Scale> scale = schedule.take_due()) {
      return traffic::write_recipe({*scale, random.next()});
    }
    if (!endures || !random.one_in(64) || is_invented(parent)) return std::nullopt;
    return std::string(kEnduranceOpening).append(parent);
  };
  return target;
}

}  // namespace

const Target& choose_target(std::string_view program) {
  if (const Target* target = find_target(program)) {
    static const Target kChosen = target->recipient ? with_inventions(*target) : *target;
    return kChosen;
  }
  std::fputs("Start this program through a link or a copy with one of these names:\n", stderr);
  for (const Target& target : targets()) std::puts(target.name.c_str());
  std::fflush(stdout);
  std::_Exit(2);
}

}  // namespace hpackcheck::fuzz
