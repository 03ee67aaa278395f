// Swarm testing: each story draws its own mix of features, so that a library that fails on one
// feature still has the others tested, and rare features meet often in some stories.
#pragma once

#include <array>
#include <cstdint>

#include "conformance/support/random.hpp"

namespace hpackcheck::generate {

enum class Feature : std::uint8_t {
  // Representations.
  huffman,
  static_fields,
  dynamic_fields,
  static_names,
  dynamic_names,
  ephemeral,
  never_indexed,
  ranges,
  repeated_references,
  cleared_references,
  other_groups,
  short_runs,
  typed_values,
  several_instances,
  // Names and values.
  pseudo_headers,
  common_names,
  known_fields,
  near_misses,
  borrowed_values,
  empty_values,
  extreme_codes,
  unicode,
  high_octets,
  edge_lengths,
  long_strings,
  // The table.
  small_table,
  large_table,
  exact_fits,
  oversize_entries,
  bursts,
  floods,
  index_wrap,
  probes,
  settings,
  several_settings,
  huge_settings,
  size_updates,
  // Blocks.
  empty_blocks,
  long_story,
  list_limits,
  cuts,
  // What a correct library may refuse.
  padded_integers,
  huge_integers,
  many_size_updates,
  odd_names,
  odd_values,
  misplaced_fields,
  huge_lists,
  count,
};

class Swarm : public Random {
 public:
  // Features that a correct library may refuse come only with `disputable`, and then in few
  // stories.
  Swarm(std::uint64_t seed, bool disputable);

  bool has(Feature feature) const { return rarity(feature) != 0; }
  // Whether to take this opportunity to use the feature.
  bool draws(Feature feature) { return has(feature) && one_in(rarity(feature)); }
  void drop(Feature feature) { rarities_[static_cast<std::size_t>(feature)] = 0; }

  // Every field must be valid HTTP, and every list within 64 KiB.
  bool keeps_lists_valid() const;

 private:
  unsigned rarity(Feature feature) const { return rarities_[static_cast<std::size_t>(feature)]; }

  std::array<unsigned, static_cast<std::size_t>(Feature::count)> rarities_{};
};

}  // namespace hpackcheck::generate
