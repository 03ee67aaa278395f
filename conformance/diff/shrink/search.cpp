#include "conformance/diff/shrink/search.hpp"

#include <numeric>
#include <string>
#include <utility>

#include "conformance/story/writer.hpp"

namespace hpackcheck::shrinking {
namespace {

// Edits that never reach the predicate still cost a run of the model.
constexpr std::size_t kEditsPerAttempt = 4;
// A library may read a cut element again with each fragment.
constexpr std::size_t kLongestBlockCutEverywhere = 1024;

void cut_everywhere(Story& story) {
  for (Case& each : story.cases) {
    if (!each.wire || each.wire->size() > kLongestBlockCutEverywhere) continue;
    each.cuts.resize(each.wire->size() + 1);
    std::iota(each.cuts.begin(), each.cuts.end(), std::size_t{0});
  }
}

// False if the draft has no size that can lose so much.
bool lower_table_sizes(Draft& draft, std::uint64_t by, const model::Properties& format) {
  bool lowered = false;
  const auto lower = [&]<typename Size>(Size& size) {
    if (size < by) return;
    size = static_cast<Size>(size - by);
    lowered = true;
  };
  for (Stage& stage : draft.stages) {
    for (std::uint32_t& setting : stage.settings) lower(setting);
    for (Line& line : stage.lines) {
      if (is_size_update(line.instruction)) lower(line.instruction.number.value);
    }
  }
  if (lowered || draft.stages.empty() || format.default_table_size.value_or(0) < by) return lowered;

  const auto size = static_cast<std::uint32_t>(format.default_table_size.value_or(0) - by);
  Stage& first = draft.stages.front();
  if (format.size_updates && first.is_block) {
    first.lines.insert(first.lines.begin(), Line{size_update(size)});
  } else {
    first.settings.insert(first.settings.begin(), size);
  }
  return true;
}

}  // namespace

Search::Search(const Story& story, const model::Format& format, const FailsAt& fails_at,
               const ShrinkOptions& options)
    : format_(format), fails_at_(fails_at), options_(options) {
  adopt(story);
}

bool Search::attempt(const Edit& edit) {
  if (exhausted()) return false;
  Draft edited = draft_;
  edit(edited);
  if (consider(edited)) return true;
  const std::uint64_t before = stored_size(draft_, format_);
  const std::uint64_t after = stored_size(edited, format_);
  return after < before && lower_table_sizes(edited, before - after, format_.properties()) &&
         consider(edited);
}

void Search::start_cutting_everywhere() {
  cuts_everywhere_ = true;
  cuts_everywhere_ = consider(draft_, false);
}

bool Search::exhausted() const {
  return attempts_ >= options_.attempts || edits_ >= kEditsPerAttempt * options_.attempts ||
         options_.give_up();
}

bool Search::consider(const Draft& draft, bool must_be_simpler) {
  if (exhausted()) return false;
  ++edits_;
  std::optional<Story> story = to_story(draft, format_);
  if (!story) return false;
  if (cuts_everywhere_) cut_everywhere(*story);
  if (!seen_.insert(std::hash<std::string>()(write_story(*story))).second) return false;
  const bool fair = relabel(*story, format_, options_.detail);
  if (!fair || story->cases.empty()) return false;
  if (must_be_simpler && !(cost_of(to_draft(*story, format_), format_) < cost_)) return false;

  ++attempts_;
  const std::optional<std::size_t> failing_case = fails_at_(*story);
  if (!failing_case) return false;
  story->cases.resize(*failing_case + 1);
  adopt(std::move(*story));
  ++improvements_;
  return true;
}

void Search::adopt(Story story) {
  story_ = std::move(story);
  draft_ = to_draft(story_, format_);
  cost_ = cost_of(draft_, format_);
}

}  // namespace hpackcheck::shrinking
