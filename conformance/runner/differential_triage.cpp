#include "conformance/runner/differential_triage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "conformance/generate/shrinker_script.hpp"
#include "conformance/runner/replay.hpp"

namespace hpackcheck {
namespace {

using Features = Triage::Features;
using model::Sections;

// An implementation may put anything in its error texts.
constexpr std::size_t kMostSymptoms = 64;

enum Feature : std::uint8_t {
  kFragments,
  kLimit,
  kHuffman,
  kNeverIndexed,
  kTyped,
  kRange,
  kResize,
  kStored
};

struct FeatureWording {
  std::string_view name;
  std::string_view phrase;
  std::string Sections::*section;
};

// In the order of Feature, which puts the most telling first.
constexpr std::array<FeatureWording, Features().size()> kWordings{{
    {"fragments", "a block in fragments", &Sections::block},
    {"limit", "a list limit", &Sections::block},
    {"huffman", "a Huffman-coded string", &Sections::strings},
    {"never-indexed", "a never-indexed field", &Sections::literals},
    {"typed", "a typed value", &Sections::literals},
    {"range", "a range", &Sections::indexed},
    {"resize", "a change of table size", &Sections::table_size},
    {"entry", "a stored field", &Sections::index_space},
}};

void add_features(const Instruction& instruction, const model::Properties& format,
                  Features& features) {
  if (instruction.operation == Operation::size_update) features.set(kResize);
  if (instruction.operation == Operation::range) features.set(kRange);
  if (instruction.operation != Operation::literal) return;
  if (instruction.storage == Storage::stored) features.set(kStored);
  if (instruction.storage == Storage::never_indexed) features.set(kNeverIndexed);
  if (instruction.type > ValueType::text) features.set(kTyped);
  bool huffman = instruction.name && instruction.name->huffman;
  for (const Text& value : instruction.values) huffman |= value.huffman;
  if (huffman && format.optional_huffman) features.set(kHuffman);
}

// Up to the case that fails.
Features features_of(const Story& story, const Failure& failure, const model::Format& format) {
  Features features;
  for (std::size_t index = 0; index <= failure.case_index; ++index) {
    const Case& each = story.cases[index];
    if (!each.cuts.empty()) features.set(kFragments);
    if (each.header_list_limit) features.set(kLimit);
    if (!each.settings.empty()) features.set(kResize);
    if (each.wire) {
      for (const auto& parsed : format.parse(*each.wire, story.context, {}, false).instructions) {
        add_features(parsed.instruction, format.properties(), features);
      }
    } else if (each.headers) {
      for (const Field& field : *each.headers) {
        if (field.never_indexed) features.set(kNeverIndexed);
        if (field.type > ValueType::text) features.set(kTyped);
      }
    }
  }
  return features;
}

bool includes(Features all, Features some) { return (all & some) == some; }

// The first 4, then the 8th, the 16th and so on.
bool is_due(std::uint64_t occurrence) { return occurrence <= 4 || std::has_single_bit(occurrence); }

shrinking::Cost cost_of(const Story& story, const model::Format& format) {
  return shrinking::cost_of(shrinking::to_script(story, format), format);
}

}  // namespace

void Triage::add(const Story& story, std::uint64_t story_number, const Failure& failure) {
  History& history = histories_[bounded_symptom(failure)];
  std::vector<Lead>& leads = history.leads;
  const Features features = features_of(story, failure, format_);
  const auto lead = std::find_if(leads.begin(), leads.end(), [&](const Lead& each) {
    return includes(features, each.features);
  });
  const bool explained = lead != leads.end();
  const bool due = is_due(++(explained ? history.explained : history.unexplained));
  // A hang costs too much to be shrunk twice.
  const bool affordable =
      failure.kind != Failure::Kind::hang && (!explained || clock_.allows_repeats());
  if (!leads.empty() && !(due && affordable)) {
    ++groups_[(explained ? *lead : leads.front()).group].count;
    return;
  }

  const double start = clock_.elapsed();
  Reduction reduction = reduce(story, failure, format_, implementation_, clock_);
  if (explained) clock_.spend_on_repeat(clock_.elapsed() - start);
  const Features needed = features & features_of(reduction.story, reduction.failure, format_);
  leads.push_back({needed, file(std::move(reduction), story_number)});
}

std::string Triage::bounded_symptom(const Failure& failure) const {
  std::string symptom = symptom_of(failure);
  if (histories_.size() < kMostSymptoms || histories_.contains(symptom)) return symptom;
  return failure.signature();
}

// Returns the index of the group.
std::size_t Triage::file(Reduction reduction, std::uint64_t story_number) {
  const std::string symptom = bounded_symptom(reduction.failure);
  const Features features = features_of(reduction.story, reduction.failure, format_);
  // A rule that is not enforced is one fault however it is reached, and a story that is not
  // minimal has features that it does not need.
  const auto group = std::find_if(groups_.begin(), groups_.end(), [&](const Group& each) {
    if (each.symptom != symptom) return false;
    return each.features == features || !reduction.failure.cause.empty() ||
           (!reduction.minimal && includes(features, each.features)) ||
           (!each.smallest.minimal && (!reduction.minimal || includes(each.features, features)));
  });
  if (group == groups_.end()) {
    groups_.push_back({symptom, features, std::move(reduction), story_number, 1});
    return groups_.size() - 1;
  }
  ++group->count;
  if (cost_of(reduction.story, format_) < cost_of(group->smallest.story, format_)) {
    *group = {symptom, features, std::move(reduction), story_number, group->count};
  }
  return static_cast<std::size_t>(group - groups_.begin());
}

Difference Triage::present(const Group& group) const {
  Difference difference{.story = group.smallest.story,
                        .failure = group.smallest.failure,
                        .story_number = group.story_number,
                        .count = group.count};
  Story& story = difference.story;
  Failure& failure = difference.failure;
  difference.name = failure.signature();
  std::replace(difference.name.begin(), difference.name.end(), '/', '-');

  story.description = failure.headline();
  story.description.front() = 'T';
  story.section = failure.cause.empty() ? "" : failure.section;
  if (!failure.cause.empty()) story.description += ": " + failure.cause;
  std::string_view link = ", given ";
  for (std::size_t feature = 0; feature < kWordings.size(); ++feature) {
    if (!group.features[feature] || !failure.cause.empty()) continue;
    const FeatureWording& wording = kWordings[feature];
    difference.name += fmt::format("-{}", wording.name);
    story.description += fmt::format("{}{}", std::exchange(link, " and "), wording.phrase);
    if (story.section.empty()) story.section = format_.properties().sections.*wording.section;
  }
  if (story.section.empty()) story.section = format_.properties().sections.block;
  failure.section = story.section;

  // With every cutting, the runner can also tell that only fragments show the failure.
  if (failure.kind != Failure::Kind::hang) {
    Result again = replay(story, format_, implementation_);
    if (again.failure && again.failure->kind == failure.kind) failure = std::move(*again.failure);
    if (again.verdict() == Result::Verdict::passed) {
      failure.note = "The story passed when it was replayed, so the failure comes and goes.";
    }
  }
  return difference;
}

std::vector<Difference> Triage::differences() const {
  std::vector<Difference> differences;
  std::map<std::string, unsigned> uses;
  for (const Group& group : groups_) {
    std::string& name = differences.emplace_back(present(group)).name;
    if (const unsigned use = ++uses[name]; use > 1) name += fmt::format("-{}", use);
  }
  return differences;
}

}  // namespace hpackcheck
