// A document's examples on the model, connection by connection.
#include <fmt/format.h>

#include <algorithm>

#include "conformance/judge/bare_instructions.hpp"
#include "conformance/revisions/spec/check/attempt.hpp"
#include "conformance/revisions/spec/check/checks.hpp"

namespace hpackcheck::spec {
namespace {

bool opens_with_size_update(const Example& example, const model::Decoder& decoder) {
  if (!example.dump) return false;
  const Instructions block =
      bare_instructions(decoder.format(), decoder.context(), example.dump->octets);
  return !block.empty() && is_size_update(block[0]);
}

// Where a new size must be signalled, an example that assumes one needs a block that does. It
// holds a static field too, since not every library takes a block without one.
Case signal_size(std::uint32_t size, model::Decoder& decoder) {
  const model::Format& format = decoder.format();
  Instructions instructions{size_update(size)};
  const HeaderList& entries = format.tables().static_entries;
  const std::string name = decoder.context() == Context::request ? ":method" : ":status";
  for (std::size_t at = 0; at < entries.size() && instructions.size() == 1; ++at) {
    if (entries[at].name == name)
      instructions.push_back({.number = {decoder.state().static_index(at)}});
  }
  const std::string wire = format.write(instructions, decoder.context()).value_or("");
  return {.description = "Not printed: signals the table size that the example assumes",
          .settings = {size},
          .wire = wire,
          .headers = decoder.decode(wire).fields};
}

bool suggests_other_size(const Verdict& verdict, const Example& example) {
  if (!verdict.attempt) return false;
  const std::size_t entries = verdict.attempt->decoder.state().entry_count();
  return verdict.attempt->rejected() || (example.table && example.table->rows.size() != entries);
}

// A story is named after the section that holds all of its examples.
Story empty_story(const Connection& connection, const Outline& outline,
                  const model::Format& format) {
  const std::size_t first = outline.examples[connection.turns.front().example].section;
  const std::size_t last = outline.examples[connection.turns.back().example].section;
  const Section& home =
      outline.sections[first == last ? first : outline.sections[first].parent.value_or(0)];
  return {.description = home.title,
          .section = home.number,
          .format = format.properties().name,
          .context = connection.context};
}

class ConnectionReplay {
 public:
  ConnectionReplay(const Connection& connection, const Outline& outline,
                   const model::Format& format)
      : outline_(outline),
        decoder_(format, connection.context),
        story_(empty_story(connection, outline, format)) {}

  Findings play(const Turn& turn) {
    const Example& example = outline_.examples[turn.example];
    std::vector<std::uint32_t> settings = apply_setting(turn, example);
    Verdict verdict = judge_example(example, decoder_);
    misfit_ += verdict.findings.size() + (verdict.attempt ? verdict.attempt->misfit() : 0);
    if (suggests_other_size(verdict, example)) mention_setting(verdict.findings);
    if (verdict.attempt) {
      Case& printed = story_.cases.emplace_back(std::move(verdict.attempt->printed));
      printed.section = outline_.sections[example.section].number;
      printed.settings = std::move(settings);
      printed.wire = std::move(verdict.wire);
      // A rejected block leaves a state that cannot be driven further.
      if (!verdict.attempt->rejected()) decoder_ = std::move(verdict.attempt->decoder);
    }
    if (lost_at_ != 0) {
      mark_as_consequence(verdict.findings,
                          fmt::format("; it follows the example at line {}", lost_at_));
    }
    if (!verdict.trusted && lost_at_ == 0) lost_at_ = example.line;
    return std::move(verdict.findings);
  }

  std::size_t misfit() const { return misfit_; }
  Story take_story() { return std::move(story_); }

 private:
  // Returns the settings that the example's own case has to carry.
  std::vector<std::uint32_t> apply_setting(const Turn& turn, const Example& example) {
    if (!turn.setting) return {};
    setting_ = turn.setting;
    const std::uint32_t size = turn.setting->value;
    if (size == decoder_.state().maximum_size()) return {};
    decoder_.resize(size);
    if (!decoder_.format().properties().size_updates || opens_with_size_update(example, decoder_)) {
      return {size};
    }
    story_.cases.push_back(signal_size(size, decoder_));
    return {};
  }

  void mention_setting(Findings& findings) const {
    if (findings.empty() || !setting_) return;
    sort_by_line(findings);
    findings[0].message +=
        fmt::format("; the table holds {} octets, by line {}", setting_->value, setting_->line);
  }

  const Outline& outline_;
  model::Decoder decoder_;
  Story story_;
  std::optional<PrintedNumber> setting_;
  std::size_t lost_at_ = 0;  // The line of the first example that left a doubtful state.
  std::size_t misfit_ = 0;
};

// The findings are those of the reading's examples, which are consecutive, from `first` on.
Replay replay_reading(const Reading& reading, std::size_t first, const Outline& outline,
                      const model::Format& format) {
  Replay result;
  for (const Connection& connection : reading) {
    ConnectionReplay replay(connection, outline, format);
    for (const Turn& turn : connection.turns) {
      result.findings.resize(std::max(result.findings.size(), turn.example - first + 1));
      result.findings[turn.example - first] = replay.play(turn);
    }
    result.misfit += replay.misfit();
    if (Story story = replay.take_story(); !story.cases.empty()) {
      result.stories.push_back(std::move(story));
    }
  }
  return result;
}

}  // namespace

Replay replay_examples(const Outline& outline, const model::Format& format) {
  Replay all;
  for (const std::vector<Reading>& readings : readings_of(outline)) {
    Replay best = replay_reading(readings[0], all.findings.size(), outline, format);
    for (std::size_t at = 1; at < readings.size() && best.misfit > 0; ++at) {
      Replay other = replay_reading(readings[at], all.findings.size(), outline, format);
      if (other.misfit < best.misfit) best = std::move(other);
    }
    std::move(best.findings.begin(), best.findings.end(), std::back_inserter(all.findings));
    std::move(best.stories.begin(), best.stories.end(), std::back_inserter(all.stories));
    all.misfit += best.misfit;
  }
  return all;
}

}  // namespace hpackcheck::spec
