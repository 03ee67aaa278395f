// The edits that the shrinker tries. Each pass goes once over the story.
#pragma once

#include "conformance/generate/shrinker_search.hpp"

namespace hpackcheck::shrinking {

// Removals (shrinker_removal.cpp).
void remove_steps(Search& search);
void remove_cuts(Search& search);
void remove_elements(Search& search);
void remove_raw_octets(Search& search);
void merge_steps(Search& search);

// Simplifications of what is left (shrinker_simplification.cpp).
void simplify_forms(Search& search);
void simplify_strings(Search& search);
void lower_numbers(Search& search);

// Calls `remove(begin, end)` for ever shorter runs of `count()` items, which it may make fewer.
void for_each_run(const Search& search, const std::function<std::size_t()>& count,
                  const std::function<void(std::size_t begin, std::size_t end)>& remove);

}  // namespace hpackcheck::shrinking
