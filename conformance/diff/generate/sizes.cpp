#include "conformance/diff/generate/sizes.hpp"

#include <algorithm>

#include "conformance/model/findings.hpp"

namespace hpackcheck::generate {
namespace {

constexpr std::uint64_t kLargestSetting = 0xffffffff;

// The value, or one to either side of it.
std::uint64_t around(std::uint64_t value, Swarm& swarm) {
  return std::max<std::uint64_t>(value + swarm.pick({0U, 1U, 1U, 2U}), 1) - 1;
}

std::uint64_t small_size(Swarm& swarm) { return swarm.between(40, 400); }

std::uint64_t draw_size(const Block& block, Swarm& swarm) {
  if (swarm.draws(Feature::huge_settings)) {
    // From 31 on, a size update gains an octet at each power of 128.
    return around(swarm.pick<std::uint64_t>({65536, 31 + (1 << 21), 1 << 24, 31 + (1 << 28),
                                             model::kUndisputedInteger, kLargestSetting}),
                  swarm);
  }
  const model::State& state = block.state();
  switch (swarm.below(9)) {
    case 0:
      return 0;
    case 1:
      return around(state.table_size(), swarm);
    case 2:
      return state.entry_count() == 0 ? 1 : around(entry_size(block, 0), swarm);
    case 3:
      return std::min(state.maximum_size(), kLargestSetting);
    case 4:
      return around(swarm.pick({31U, 33U, 64U, 128U, 159U, 256U, 4096U, 16384U, 16415U}), swarm);
    case 5:
      return swarm.pick({4096U, 4096U, 8192U});
    case 6:
      return swarm.below(2 * state.table_size() + 1);
    default:
      return small_size(swarm);
  }
}

std::uint32_t as_setting(std::uint64_t size) {
  return static_cast<std::uint32_t>(std::min(size, kLargestSetting));
}

void add_size_update(Block& block, Swarm& swarm, std::uint64_t size, std::uint64_t bound) {
  if (!swarm.draws(Feature::huge_integers)) bound = std::min(bound, model::kUndisputedInteger);
  Instruction update = size_update(std::min(size, bound));
  if (update.number.value >= 31 && update.number.value < 16384 &&
      swarm.draws(Feature::padded_integers)) {
    update.number.padding = static_cast<std::uint32_t>(swarm.between(1, 3));
  }
  block.add(std::move(update));
}

}  // namespace

std::uint64_t entry_size(const Block& block, std::size_t age) {
  const Field& entry = *block.state().entry(block.state().dynamic_index(age));
  return field_size(entry.name, entry.value, block.properties().entry_overhead);
}

std::vector<std::uint32_t> draw_settings(const Block& block, Swarm& swarm, bool first_block) {
  if (first_block && (swarm.has(Feature::large_table) || swarm.has(Feature::floods))) {
    if (!swarm.one_in(4)) return {swarm.pick({8192U, 12000U, 16384U, 65536U})};
  } else if (first_block && swarm.has(Feature::small_table)) {
    // A size update does it too, and also for a library that takes no settings.
    if (!block.properties().size_updates || swarm.one_in(2)) return {as_setting(small_size(swarm))};
  }
  std::vector<std::uint32_t> settings;
  if (!swarm.draws(Feature::settings)) return settings;
  const std::uint64_t count = swarm.draws(Feature::several_settings) ? swarm.between(2, 4) : 1;
  while (settings.size() < count) {
    settings.push_back(swarm.one_in(6) ? block.setting() : as_setting(draw_size(block, swarm)));
  }
  return settings;
}

// RFC 7541, section 4.2: the first update is within the smallest setting, and any other within the
// last.
void add_size_updates(Block& block, Swarm& swarm, bool first_block) {
  const std::uint64_t setting = block.setting();
  const std::uint64_t smallest = block.smallest_setting().value_or(setting);
  const bool owed = smallest < block.state().maximum_size();
  if (owed || (block.smallest_setting() && !swarm.one_in(4))) {
    if (!swarm.draws(Feature::size_updates)) {
      if (smallest < setting) add_size_update(block, swarm, smallest, smallest);
      add_size_update(block, swarm, setting, setting);
      return;
    }
  } else if (first_block && swarm.has(Feature::small_table)) {
    add_size_update(block, swarm, small_size(swarm), smallest);
    return;
  } else if (!swarm.draws(Feature::size_updates) && !swarm.draws(Feature::many_size_updates)) {
    return;
  }
  add_size_update(block, swarm, draw_size(block, swarm), smallest);
  std::uint64_t more =
      swarm.draws(Feature::many_size_updates) ? swarm.between(2, 5) : swarm.below(2);
  for (; more > 0; --more) {
    add_size_update(block, swarm, swarm.one_in(2) ? setting : draw_size(block, swarm), setting);
  }
}

void follow_settings(Block& block) {
  const std::optional<std::uint32_t> smallest = block.smallest_setting();
  if (!smallest) return;
  block.add(size_update(*smallest));
  block.add(size_update(block.setting()));
}

}  // namespace hpackcheck::generate
