#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "conformance/judge/result.hpp"
#include "conformance/revisions/compare/terminal.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::compare {
namespace {

using Verdict = Rereading::Verdict;
using Aspect = Parting::Aspect;

// Stories whose readings part in the same way, smallest first.
struct Group {
  std::string title;
  std::vector<const Rereading*> stories;
};

std::string title_of(const Parting& parting) {
  const std::string& kind = parting.old_reading.kind;
  if (parting.aspect == Aspect::setting) return "setting: evicts differently";
  if (parting.aspect == Aspect::field) return kind + ": another field";
  if (parting.aspect == Aspect::effect) return kind + ": another effect";
  if (parting.aspect == Aspect::validity) return kind + ": valid in only one format";
  if (kind == parting.new_reading.kind) return kind + ": another length";
  return kind + ": read as " + parting.new_reading.kind;
}

std::string title_of(const Rereading& story) {
  std::string title = story.parting ? title_of(*story.parting) : "no single instruction";
  if (story.verdict == Verdict::rejected) title += "; " + story.new_rejection->fault.cause;
  if (story.verdict == Verdict::accepted) title += "; was " + story.old_rejection->fault.cause;
  return title;
}

// The largest group first.
std::vector<Group> groups_of(const Revision& revision, Verdict verdict) {
  std::map<std::string, std::vector<const Rereading*>> by_title;
  for (const Rereading& story : revision.stories) {
    if (story.verdict != verdict || (verdict == Verdict::same && !story.parting)) continue;
    by_title[title_of(story)].push_back(&story);
  }
  std::vector<Group> groups;
  for (auto& [title, stories] : by_title) {
    std::stable_sort(stories.begin(), stories.end(), [](const auto* left, const auto* right) {
      return left->octets < right->octets;
    });
    groups.push_back({title, std::move(stories)});
  }
  std::stable_sort(groups.begin(), groups.end(), [](const Group& left, const Group& right) {
    return left.stories.size() > right.stories.size();
  });
  return groups;
}

std::string show_place(const Parting& parting) {
  if (parting.aspect == Aspect::setting)
    return fmt::format("before case {}", parting.case_index + 1);
  return fmt::format("at case {}, offset {}", parting.case_index + 1, parting.offset);
}

std::string show_reading(const Reading& reading) {
  const std::string said = reading.octets + (reading.octets.empty() ? "" : " ") + reading.meaning;
  constexpr std::size_t kLongestLine = 90;
  const bool fits = said.size() + reading.effect.size() <= kLongestLine;
  return said + (fits ? " -> " : "\n-> ") + reading.effect;
}

class StoryReport {
 public:
  StoryReport(const Revision& revision, bool verbose) : revision_(revision), verbose_(verbose) {}

  std::string write() {
    add_counts();
    const std::string& name = revision_.new_name();
    add_section(Verdict::different_fields, "Different fields: " + name + " silently misreads", 2,
                6);
    add_section(Verdict::rejected, "Rejected: " + name + " rejects a valid block in", 1, 3);
    add_section(Verdict::accepted, "Accepted: " + name + " accepts a rejected block in", 1, 2);
    add_section(Verdict::same, "The same result, though the readings part, in", 0, 1);
    if (verbose_) add_plain_stories();
    if (cut_short_) text_ += "\n--verbose shows every story.\n";
    return std::move(text_);
  }

 private:
  void add_counts() {
    if (revision_.stories.empty()) {
      text_ += fmt::format("Stories: {} has no vectors\n", revision_.old_name());
      return;
    }
    text_ += fmt::format(
        "{} of {} under {}: {} with different fields, {} rejected, {} newly accepted, {} the same",
        counted(revision_.stories.size(), "story", "stories"), revision_.old_name(),
        revision_.new_name(), revision_.count(Verdict::different_fields),
        revision_.count(Verdict::rejected), revision_.count(Verdict::accepted),
        revision_.count(Verdict::same));
    const std::size_t without_blocks = revision_.count(Verdict::no_blocks);
    text_ += without_blocks == 0 ? "\n" : fmt::format(", {} without blocks\n", without_blocks);
  }

  // The first `in_full` groups show their smallest story, and the next `named` name it.
  void add_section(Verdict verdict, const std::string& heading, std::size_t in_full,
                   std::size_t named) {
    const std::vector<Group> groups = groups_of(revision_, verdict);
    std::size_t total = 0;
    for (const Group& group : groups) total += group.stories.size();
    if (total == 0) return;
    text_ += fmt::format("\n{} {}\n", heading, counted(total, "story", "stories"));
    const std::size_t shown = verbose_ ? groups.size() : std::min(groups.size(), in_full + named);
    for (std::size_t i = 0; i < shown; ++i) {
      add_group(groups[i], i < in_full);
      total -= groups[i].stories.size();
    }
    cut_short_ |= total > 0;
    if (total > 0)
      text_ += fmt::format("  and {}\n", counted(total, "other story", "other stories"));
  }

  void add_group(const Group& group, bool in_full) {
    const Rereading& smallest = *group.stories.front();
    const std::size_t size = group.stories.size();
    text_ += fmt::format("  {} ({})", group.title, counted(size, "story", "stories"));
    if (verbose_ || in_full) {
      text_ += "\n";
      for (std::size_t i = 0; i < (verbose_ ? size : 1); ++i) add_story(*group.stories[i]);
    } else {
      text_ += fmt::format("\n    {}{}\n", escaped(smallest.id),
                           smallest.parting ? " " + show_place(*smallest.parting) : "");
    }
    cut_short_ |= !verbose_ && (!in_full || size > 1);
  }

  void add_story(const Rereading& story) {
    text_ += "    " + escaped(story.id) + "\n";
    if (story.parting) add_parting("the readings part", *story.parting);
    if (story.symptom) add_parting("the output parts", *story.symptom);
    if (story.mismatch) {
      text_ += fmt::format("      the fields of case {}\n", *story.case_index + 1);
      text_ += side_by_side(revision_, 8, story.mismatch->expected, story.mismatch->actual);
    }
    if (story.old_rejection) add_rejection(revision_.old_name(), *story.old_rejection);
    if (story.new_rejection) add_rejection(revision_.new_name(), *story.new_rejection);
  }

  void add_parting(std::string_view lead, const Parting& parting) {
    text_ += fmt::format("      {} {}\n", lead, show_place(parting));
    text_ += side_by_side(revision_, 8, show_reading(parting.old_reading),
                          show_reading(parting.new_reading));
  }

  void add_rejection(const std::string& format, const Rejection& rejection) {
    text_ += fmt::format("      {} {} reject case {} at offset {}: {} ({})\n", format,
                         rejection.required ? "must" : "may", rejection.case_index + 1,
                         rejection.fault.offset, rejection.fault.cause,
                         citation(format, rejection.fault.section));
  }

  void add_plain_stories() {
    std::string same;
    std::string without_blocks;
    for (const Rereading& story : revision_.stories) {
      const std::string line = "  " + escaped(story.id) + "\n";
      if (story.verdict == Verdict::same && !story.parting) same += line;
      if (story.verdict == Verdict::no_blocks) without_blocks += line;
    }
    if (!same.empty()) text_ += "\nThe same at every instruction\n" + same;
    if (!without_blocks.empty()) text_ += "\nWithout blocks, so only measured\n" + without_blocks;
  }

  const Revision& revision_;
  bool verbose_;
  bool cut_short_ = false;
  std::string text_;
};

}  // namespace

std::string show_stories(const Revision& revision, bool verbose) {
  if (revision.has_streams()) {
    const auto& with =
        revision.old_format.properties().streams ? revision.old_name() : revision.new_name();
    return fmt::format("Stories: only measured, as the streams of {} cannot be read as blocks\n",
                       with);
  }
  return StoryReport(revision, verbose).write();
}

}  // namespace hpackcheck::compare
