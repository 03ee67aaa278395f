#include "conformance/diff/findings/reduction.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include "conformance/diff/shrink/shrinker.hpp"
#include "conformance/judge/bare_instructions.hpp"
#include "conformance/judge/replay.hpp"

namespace hpackcheck {
namespace {

using Kind = Failure::Kind;
using Detail = Labeller::Detail;

// For one story. A crash costs a restart, and a hang the whole timeout.
constexpr std::size_t kMostCrashes = 24;
constexpr std::size_t kMostHangs = 3;
constexpr std::uint64_t kWorkOnOneStory = 16'000'000;  // In the units of weight_of.
constexpr std::uint64_t kFewestAttempts = 4;

// A quotation may hold quotes, or have lost its end. A lone apostrophe starts none.
std::string without_quotation(std::string text) {
  constexpr std::string_view kQuotes = "\"'`";
  const std::size_t first = text.find_first_of(kQuotes);
  const std::size_t last = text.find_last_of(kQuotes);
  if (first != last) return text.erase(first, last - first + 1);
  if (first != std::string::npos && text[first] != '\'') text.erase(first);
  return text;
}

// Whole words go, so that hexadecimal numbers do.
std::string without_numbers(const std::string& text) {
  std::istringstream words(text);
  std::string kept;
  for (std::string word; words >> word;) {
    if (word.find_first_of("0123456789") == std::string::npos) kept += " " + word;
  }
  return kept;
}

// Adds blocks to a story that refer to its table.
class Probe {
 public:
  Probe(Story story, const model::Format& format)
      : story_(std::move(story)), labeller_(format, story_.context, Detail::fields) {
    for (Case& each : story_.cases) labeller_.label(each);
    const std::string last = story_.cases.back().wire.value_or("");
    for (const auto& parsed : format.parse(last, story_.context, {}, false).instructions) {
      if (parsed.instruction.operation == Operation::select_group) opening_ = {parsed.instruction};
    }
  }

  Probe& add_block(const Instructions& instructions) {
    Instructions block = opening_;
    block.insert(block.end(), instructions.begin(), instructions.end());
    std::optional<std::string> wire = format().write(block, story_.context);
    if (wire && !labeller_.ended()) labeller_.label(story_.cases.emplace_back(Case{.wire = wire}));
    return *this;
  }
  Probe& refer_to(std::size_t age) { return add_block({{.number = {state().dynamic_index(age)}}}); }
  Probe& store_a_field() {
    const ValueType type =
        format().properties().typed_values ? ValueType::text : ValueType::unstated;
    return add_block(
        {{.operation = Operation::literal, .name = Text{"b"}, .type = type, .values = {Text{}}}});
  }

  const Story& story() const { return story_; }
  bool fair() const { return labeller_.fair(); }
  const model::State& state() const { return labeller_.decoder().state(); }

 private:
  const model::Format& format() const { return labeller_.decoder().format(); }

  Story story_;
  Labeller labeller_;
  Instructions opening_;
};

// An empty block shows the reference set. Indices show each end of the table and what lies past
// it. Where entries keep their numbers, one too many shows in the number of the next.
std::vector<Probe> probes_after(const Story& story, const model::Format& format) {
  constexpr std::size_t kProbedAtEachEnd = 4;
  const Probe start(story, format);
  std::vector<Probe> probes{Probe(start).add_block({})};
  const std::size_t count = start.state().entry_count();
  for (std::size_t age = 0; age <= count; ++age) {
    if (age >= kProbedAtEachEnd && age + kProbedAtEachEnd < count) continue;
    probes.push_back(Probe(start).refer_to(age));
  }
  probes.push_back(Probe(start).store_a_field().refer_to(0));
  return probes;
}

class Reducer {
 public:
  Reducer(Reduction start, const Examinee& examinee, const ReductionOptions& options)
      : best_(std::move(start)), examinee_(examinee), format_(examinee.format), options_(options) {}

  Reduction run() {
    best_.story.cases.resize(best_.failure.case_index + 1);
    const bool in_table = best_.failure.kind == Kind::wrong_table;
    shrink_with(!in_table && fails_alike_without_state() ? Detail::fields
                                                         : Detail::fields_and_state);
    if (options_.evidence == ReductionOptions::Evidence::fields) {
      if (in_table && show_by_probe()) shrink_with(Detail::fields);
    } else if (!in_table && show_in_table()) {
      shrink_with(Detail::fields_and_state);
    }
    return std::move(best_);
  }

 private:
  bool must_stop() const {
    return hangs_ >= kMostHangs || crashes_ >= kMostCrashes || attempts_ >= options_.attempts ||
           options_.give_up();
  }

  std::optional<Failure> failure_of(const Story& story) {
    std::optional<Failure> failure = hpackcheck::failure_of(story, examinee_);
    ++attempts_;
    if (failure) {
      hangs_ += failure->kind == Kind::hang ? 1 : 0;
      crashes_ += failure->kind == Kind::crash || failure->kind == Kind::nonsense ? 1 : 0;
    }
    return failure;
  }

  std::optional<std::size_t> fails_alike_at(const Story& story) {
    std::optional<Failure> failure = failure_of(story);
    if (!failure || symptom_of(*failure) != symptom_of(best_.failure)) return std::nullopt;
    best_.failure = std::move(*failure);
    return best_.failure.case_index;
  }

  // Only a breakdown can come from asking for the table, and a hang is too dear to ask twice.
  bool fails_alike_without_state() {
    Story plain = best_.story;
    relabel(plain, format_, Detail::fields);
    const Kind kind = best_.failure.kind;
    if (kind == Kind::hang) return true;
    if ((kind == Kind::crash || kind == Kind::nonsense) && !fails_alike_at(plain)) return false;
    best_.story = std::move(plain);
    return true;
  }

  // A heavy story gets few attempts, and more each time that it has lost half its weight.
  void shrink_with(Detail detail) {
    for (std::uint64_t weight = 0;
         weight == 0 || (!best_.minimal && weight_of(best_.story) < weight / 2);) {
      weight = weight_of(best_.story);
      const std::size_t attempts = std::max(kWorkOnOneStory / weight, kFewestAttempts);
      Shrunk shrunk = shrink(
          best_.story, format_, [this](const Story& story) { return fails_alike_at(story); },
          {.detail = detail, .attempts = std::min(attempts, options_.attempts), .give_up = [this] {
             return must_stop();
           }});
      best_.story = std::move(shrunk.story);
      best_.minimal = shrunk.minimal;
    }
  }

  // A story without `table` also serves for a library that cannot show its own.
  bool show_by_probe() {
    for (const Probe& probe : probes_after(best_.story, format_)) {
      if (must_stop() || !probe.fair()) continue;
      if (std::optional<Failure> failure = failure_of(probe.story())) {
        adopt(probe.story(), std::move(*failure));
        return true;
      }
    }
    return false;
  }

  // The table may be wrong already before the instruction that shows it, so the block ends early.
  bool show_in_table() {
    Story story = best_.story;
    const std::optional<std::string> whole = story.cases.back().wire;
    if (!whole || must_stop()) return false;
    Instructions start = bare_instructions(format_, story.context, *whole);
    if (!start.empty()) start.pop_back();
    story.cases.back().wire = format_.write(start, story.context);
    story.cases.back().cuts.clear();
    if (!story.cases.back().wire) story.cases.pop_back();
    if (!relabel(story, format_, Detail::fields_and_state)) return false;
    std::optional<Failure> failure = failure_of(story);
    if (!failure || failure->kind != Kind::wrong_table) return false;
    adopt(std::move(story), std::move(*failure));
    return true;
  }

  void adopt(Story story, Failure failure) {
    story.cases.resize(failure.case_index + 1);
    best_ = {std::move(story), std::move(failure)};
  }

  Reduction best_;
  const Examinee& examinee_;
  const model::Format& format_;
  const ReductionOptions& options_;
  std::size_t attempts_ = 0;
  std::size_t hangs_ = 0;
  std::size_t crashes_ = 0;
};

}  // namespace

std::string symptom_of(const Failure& failure) {
  const bool has_words = failure.kind == Kind::rejects_valid || failure.kind == Kind::wrong_cause ||
                         failure.kind == Kind::crash;
  return failure.signature() +
         (has_words ? without_numbers(without_quotation(failure.actual)) : "");
}

std::optional<Failure> failure_of(const Story& story, const Examinee& examinee) {
  return replay(story, examinee, {.every_cutting = false, .refit = false, .probe = false}).failure;
}

Reduction reduce(const Story& story, const Failure& failure, const Examinee& examinee,
                 const ReductionOptions& options) {
  return Reducer({story, failure}, examinee, options).run();
}

}  // namespace hpackcheck
