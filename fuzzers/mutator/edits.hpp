// The parts of the mutator.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "conformance/generate/random.hpp"
#include "conformance/model/format.hpp"
#include "fuzzers/mutator/connection.hpp"

namespace hpackcheck::fuzz {

// Mostly small, and often next to a power of two below 2^bits.
std::uint64_t draw_number(Random& random, unsigned bits);
std::uint32_t draw_size(Random& random);
// How often to repeat something. Large counts are rare because they make slow inputs.
std::uint32_t draw_count(Random& random);
void edit_octets(std::string& octets, Random& random);

// Both change the step at that position.
void edit_block(Connection& connection, std::size_t position, const model::Format& format,
                Random& random);
void edit_list(Connection& connection, std::size_t position, const model::Format& format,
               Random& random);

// About how long the step takes to run once, in octets of a block.
std::uint64_t weight_of(const Step& step);
void prolong(Connection& connection, Random& random);
void enlarge_block(Connection& connection, const model::Format& format, Random& random);
void lengthen_block(Connection& connection, const model::Format& format, Random& random);
void enlarge_list(Connection& connection, const model::Format& format, Random& random);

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

}  // namespace hpackcheck::fuzz
