#include "conformance/diff/findings/leftovers.hpp"

#include <algorithm>
#include <span>

#include "conformance/diff/shrink/shrinker.hpp"

namespace hpackcheck {
namespace {

// Each takes a new process.
constexpr std::size_t kAttemptsOnEach = 40;

std::optional<Failure> failure_after(std::span<const NamedStory> earlier, Story story,
                                     const Examinee& examinee) {
  for (const NamedStory& each : earlier) story.earlier.push_back(each.story);
  examinee.subject.rest();
  return failure_of(story, examinee);
}

// The culprit is mostly among the last, and mostly one.
std::span<NamedStory> culprits_among(std::span<NamedStory> earlier,
                                     const std::function<bool(std::span<NamedStory>)>& suffice) {
  std::size_t count = std::min<std::size_t>(1, earlier.size());
  for (; !suffice(earlier.last(count)); count = std::min(2 * count, earlier.size())) {
    if (count == earlier.size()) return {};
  }
  std::span<NamedStory> culprits = earlier.last(count);
  while (culprits.size() > 1) {
    const std::span<NamedStory> first = culprits.first(culprits.size() / 2);
    const std::span<NamedStory> second = culprits.subspan(first.size());
    if (suffice(first)) {
      culprits = first;
    } else if (suffice(second)) {
      culprits = second;
    } else {
      break;
    }
  }
  return culprits;
}

}  // namespace

std::optional<Haunting> trace_leftovers(const Story& story, std::vector<NamedStory> earlier,
                                        const Examinee& examinee,
                                        const std::function<bool()>& give_up) {
  Haunting haunting{{story, {}}, {}};
  Reduction& best = haunting.reduction;
  const auto fails_after = [&](std::span<const NamedStory> before, const Story& last) {
    std::optional<Failure> failure =
        give_up() ? std::nullopt : failure_after(before, last, examinee);
    if (failure) best.failure = *failure;
    return failure.has_value();
  };
  const std::span<NamedStory> culprits =
      culprits_among(earlier, [&](auto some) { return fails_after(some, story); });
  if (culprits.empty()) return std::nullopt;

  const ShrinkOptions options{.attempts = kAttemptsOnEach, .give_up = give_up};
  best.story.cases.resize(best.failure.case_index + 1);
  best.story = shrink(
                   best.story, examinee.format,
                   [&](const Story& last) {
                     return fails_after(culprits, last) ? std::optional(best.failure.case_index)
                                                        : std::nullopt;
                   },
                   options)
                   .story;
  if (Story& only = culprits.front().story; culprits.size() == 1) {
    only = shrink(
               only, examinee.format,
               [&](const Story& first) {
                 const NamedStory before[] = {{"", first}};
                 return fails_after(before, best.story) ? std::optional(first.cases.size() - 1)
                                                        : std::nullopt;
               },
               options)
               .story;
  }
  for (NamedStory& culprit : culprits) {
    haunting.ids.push_back(std::move(culprit.id));
    best.story.earlier.push_back(std::move(culprit.story));
  }
  return haunting;
}

}  // namespace hpackcheck
