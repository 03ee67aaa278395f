// The parts of the mutator.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "conformance/diff/generate/block.hpp"
#include "conformance/diff/generate/swarm.hpp"
#include "conformance/diff/mutate/mutator.hpp"
#include "conformance/model/format.hpp"
#include "conformance/story/fuzz_input.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::mutation {

inline Case case_with(std::string wire) {
  return {.wire = std::move(wire), .headers = HeaderList()};
}

// Mostly small, and often next to a power of two below 2^bits.
std::uint64_t draw_number(Random& random, unsigned bits);
std::uint32_t draw_size(Random& random);
// How often to repeat something. Large counts are rare because they make slow inputs.
std::uint32_t draw_count(Random& random);
void edit_octets(std::string& octets, Random& random);

// Its fragments, or the list limit.
void edit_delivery(Case& each, Random& random);
// Both change the case at that position.
void edit_block(Story& story, std::size_t position, const model::Format& format, Random& random);
void edit_list(Story& story, std::size_t position, const model::Format& format, Random& random);

// The settings and wire of a block that breaks one rule, for the connection that `block` has
// followed. Nothing if the flaw that was drawn does not suit the format or the table.
std::optional<Case> draw_flawed_case(generate::Block& block, generate::Swarm& swarm);

// About how long the case takes to run once, in octets of a block.
std::uint64_t weight_of(const Case& each);
// Takes the block through the first few cases while they are valid, and returns how many.
std::size_t follow_valid_start(generate::Block& block, const std::vector<Case>& cases);
void end_with_flaw(Story& story, const model::Format& format, Random& random);
void prolong(Story& story, Random& random);
void enlarge_block(Story& story, const model::Format& format, Random& random);
void lengthen_block(Story& story, const model::Format& format, Random& random);
void enlarge_list(Story& story, const model::Format& format, Random& random);

// For a format with streams.
void edit_conversation(Story& story, const Recipient& recipient, Random& random);
void prolong_conversation(Story& story, Role role, Random& random);
// These two take a decoder's story apart, so that references keep their entries. They return false,
// and change nothing, if it is too long or the result cannot be written.
bool edit_plot(Story& story, const model::Format& format, Random& random);
bool cross_plots(Story& story, const Story& other, const model::Format& format, Random& random);

template <typename Item>
auto place(std::vector<Item>& items, std::size_t position) {
  return items.begin() + static_cast<std::ptrdiff_t>(position);
}

template <typename Item>
void insert_anywhere(std::vector<Item>& items, Item item, Random& random) {
  items.insert(place(items, random.below(items.size() + 1)), std::move(item));
}

// Removes, copies or swaps items, of which there is at least one.
template <typename Item>
void rearrange(std::vector<Item>& items, Random& random) {
  const auto chosen = place(items, random.below(items.size()));
  switch (random.below(5)) {
    case 0:
      items.erase(chosen, chosen + random.between(1, items.end() - chosen));
      break;
    case 1:
      items.erase(chosen);
      break;
    case 2:
      std::iter_swap(chosen, place(items, random.below(items.size())));
      break;
    default:
      insert_anywhere(items, *chosen, random);
  }
}

}  // namespace hpackcheck::mutation
