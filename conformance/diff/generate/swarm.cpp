#include "conformance/diff/generate/swarm.hpp"

#include <algorithm>
#include <span>

namespace hpackcheck::generate {
namespace {

struct Odds {
  Feature feature;
  unsigned stories;  // Of a thousand, how many have the feature.
  unsigned rarity;   // Those use it at one opportunity in this many.
};

constexpr Odds kUndisputed[] = {
    {Feature::huffman, 650, 2},
    {Feature::static_fields, 750, 5},
    {Feature::dynamic_fields, 850, 4},
    {Feature::static_names, 700, 4},
    {Feature::dynamic_names, 700, 4},
    {Feature::ephemeral, 550, 5},
    {Feature::never_indexed, 400, 6},
    {Feature::ranges, 500, 4},
    {Feature::repeated_references, 400, 6},
    {Feature::cleared_references, 500, 12},
    {Feature::other_groups, 500, 2},
    {Feature::short_runs, 300, 4},
    {Feature::typed_values, 500, 3},
    {Feature::several_instances, 300, 6},
    {Feature::pseudo_headers, 450, 2},
    {Feature::common_names, 400, 3},
    {Feature::known_fields, 500, 6},
    {Feature::near_misses, 350, 6},
    {Feature::borrowed_values, 300, 6},
    {Feature::empty_values, 400, 8},
    {Feature::extreme_codes, 350, 4},
    {Feature::unicode, 150, 5},
    {Feature::high_octets, 200, 5},
    {Feature::edge_lengths, 200, 16},
    {Feature::long_strings, 36, 20},
    {Feature::small_table, 450, 1},
    {Feature::large_table, 100, 1},
    {Feature::exact_fits, 400, 6},
    {Feature::oversize_entries, 250, 16},
    {Feature::bursts, 150, 10},
    {Feature::floods, 40, 12},
    {Feature::index_wrap, 3, 1},
    {Feature::probes, 600, 6},
    {Feature::settings, 400, 6},
    {Feature::several_settings, 400, 2},
    {Feature::huge_settings, 200, 4},
    {Feature::size_updates, 350, 6},
    {Feature::empty_blocks, 200, 8},
    {Feature::long_story, 30, 1},
    {Feature::list_limits, 60, 6},
    {Feature::cuts, 550, 2},
};

constexpr Odds kDisputed[] = {
    {Feature::padded_integers, 250, 6},   {Feature::huge_integers, 150, 2},
    {Feature::many_size_updates, 150, 3}, {Feature::odd_names, 350, 8},
    {Feature::odd_values, 500, 4},        {Feature::misplaced_fields, 300, 1},
    {Feature::huge_lists, 8, 30},
};

}  // namespace

Swarm::Swarm(std::uint64_t seed, bool disputable) : Random(seed) {
  const auto draw_features = [this](std::span<const Odds> table) {
    for (const Odds& odds : table) {
      if (below(1000) >= odds.stories) continue;
      // A boost never makes a rare feature crowd out all others.
      const unsigned boosted = odds.rarity <= 2 ? 1 : std::max(odds.rarity / 3, 2U);
      rarities_[static_cast<std::size_t>(odds.feature)] = one_in(5) ? boosted : odds.rarity;
    }
  };
  draw_features(kUndisputed);
  if (disputable && one_in(4)) draw_features(kDisputed);
}

bool Swarm::keeps_lists_valid() const {
  return !has(Feature::odd_names) && !has(Feature::odd_values) && !has(Feature::misplaced_fields) &&
         !has(Feature::huge_lists);
}

}  // namespace hpackcheck::generate
