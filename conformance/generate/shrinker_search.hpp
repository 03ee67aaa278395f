#pragma once

#include <functional>
#include <unordered_set>

#include "conformance/generate/shrinker.hpp"
#include "conformance/generate/shrinker_script.hpp"

namespace hpackcheck::shrinking {

using Edit = std::function<void(Script&)>;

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
  const Script& script() const { return script_; }
  const Story& story() const { return story_; }

 private:
  bool consider(const Script& script, bool must_be_simpler = true);
  void adopt(Story story);

  const model::Format& format_;
  const FailsAt& fails_at_;
  const ShrinkOptions& options_;
  Story story_;
  Script script_;
  Cost cost_;
  std::unordered_set<std::uint64_t> seen_;
  std::size_t attempts_ = 0;
  std::size_t edits_ = 0;
  std::size_t improvements_ = 0;
  bool cuts_everywhere_ = false;
};

}  // namespace hpackcheck::shrinking
