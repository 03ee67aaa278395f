#pragma once

#include <functional>
#include <unordered_set>

#include "conformance/diff/shrink/draft.hpp"
#include "conformance/diff/shrink/shrinker.hpp"

namespace hpackcheck::shrinking {

using Edit = std::function<void(Draft&)>;

// Holds the simplest failing story so far, and tries edits on it.
class Search {
 public:
  Search(const Story& story, const model::Format& format, const FailsAt& fails_at,
         const ShrinkOptions& options);

  // Keeps the edit if the story gets simpler and still fails. An edit that stores less is tried
  // again in a table that is smaller by as much, since many faults need a full one.
  bool attempt(const Edit& edit);

  // Cuts blocks at every octet from now on, if the story then still fails. Such cuts stay where
  // they matter however a block is edited.
  void start_cutting_everywhere();
  void stop_cutting_everywhere() { cuts_everywhere_ = false; }

  bool exhausted() const;
  std::size_t improvements() const { return improvements_; }
  const model::Format& format() const { return format_; }
  const Draft& draft() const { return draft_; }
  const Story& story() const { return story_; }

 private:
  bool consider(const Draft& draft, bool must_be_simpler = true);
  void adopt(Story story);

  const model::Format& format_;
  const FailsAt& fails_at_;
  const ShrinkOptions& options_;
  Story story_;
  Draft draft_;
  Cost cost_;
  std::unordered_set<std::size_t> seen_;  // The hashes of the stories tried.
  std::size_t attempts_ = 0;
  std::size_t edits_ = 0;
  std::size_t improvements_ = 0;
  bool cuts_everywhere_ = false;
};

// The passes, each of which goes once over the story.
// Removals (removal.cpp).
void remove_stages(Search& search);
void remove_cuts(Search& search);
void remove_elements(Search& search);
void remove_raw_octets(Search& search);
void merge_stages(Search& search);

// Simplifications of what is left (simplification.cpp).
void simplify_forms(Search& search);
void simplify_strings(Search& search);
void lower_numbers(Search& search);

// How many lines, fields, settings or cuts all the stages have.
template <typename Items>
std::size_t count_in(const Draft& draft, Items Stage::*member) {
  std::size_t total = 0;
  for (const Stage& stage : draft.stages) total += (stage.*member).size();
  return total;
}

// Calls `remove(begin, end)` for ever shorter runs of `count()` items, which it may make fewer.
void for_each_run(const Search& search, const std::function<std::size_t()>& count,
                  const std::function<void(std::size_t begin, std::size_t end)>& remove);

}  // namespace hpackcheck::shrinking
