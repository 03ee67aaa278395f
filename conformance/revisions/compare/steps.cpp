#include "conformance/revisions/compare/steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "conformance/judge/comparison.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::compare {
namespace {

using Aspect = Parting::Aspect;
using model::Event;

constexpr std::string_view kEndOfBlock = "end of the block";
constexpr std::string_view kMalformed = "malformed instruction";

std::string_view kind_of(const Instruction& instruction) {
  const auto storage = static_cast<std::size_t>(instruction.storage);
  const bool stored = instruction.storage == Storage::stored;
  return word_list(stored ? "indexed field" : "ephemeral indexed field",
                   stored ? "range" : "ephemeral range",
                   word_list("literal with indexing", "literal without indexing",
                             "never-indexed literal")[storage],
                   "size update", "clearing of references",
                   "choice of group")[static_cast<std::size_t>(instruction.operation)];
}

// Hands each span or event to the step in which it lies.
template <typename Item>
void share_out(const std::vector<Item>& items, std::vector<Step>& steps,
               std::vector<Item> Step::*member) {
  std::size_t at = 0;
  for (const Item& item : items) {
    while (at + 1 < steps.size() && item.offset >= steps[at + 1].offset) ++at;
    const Step& step = steps[at];
    if (step.fault && item.offset >= step.offset + step.octets.size()) return;
    (steps[at].*member).push_back(item);
  }
}

// Sorted, as no format gives an order to what one step does.
auto effects_of(const Step& step, Sight sight) {
  std::vector<std::tuple<Event::Kind, std::string_view, std::string_view>> effects;
  for (const Event& event : step.events) {
    if (sight == Sight::output && event.kind != Event::Kind::emitted) continue;
    effects.emplace_back(event.kind, event.field.name, event.field.value);
  }
  std::sort(effects.begin(), effects.end());
  return effects;
}

// The field that an instruction is about, as against those that it evicts.
std::pair<std::string_view, std::string_view> subject_of(const Step& step) {
  for (const Event& event : step.events) {
    if (event.kind != Event::Kind::evicted) return {event.field.name, event.field.value};
  }
  return {};
}

std::optional<Aspect> difference(const Step& old_step, const Step& new_step, Sight sight) {
  const bool whole = old_step.kind != kMalformed && new_step.kind != kMalformed;
  const bool same_length = old_step.octets.size() == new_step.octets.size();
  const bool same_syntax = same_length && old_step.kind == new_step.kind;
  if (old_step.fault && new_step.fault) return std::nullopt;
  if (old_step.fault || new_step.fault) {
    return same_syntax || !whole ? Aspect::validity : Aspect::syntax;
  }
  const bool same_effects = effects_of(old_step, sight) == effects_of(new_step, sight);
  if (sight == Sight::output && same_length && same_effects) return std::nullopt;
  if (!same_syntax) return Aspect::syntax;
  if (same_effects) return std::nullopt;
  const bool same_subject = subject_of(old_step) == subject_of(new_step);
  return same_subject || old_step.kind == kEndOfBlock ? Aspect::effect : Aspect::field;
}

std::string show_octets(std::string_view octets) {
  constexpr std::size_t kShown = 8;
  return to_hex(octets.substr(0, kShown)) + (octets.size() > kShown ? "..." : "");
}

std::string show_meaning(const Step& step) {
  constexpr std::size_t kShown = 6;
  std::string text;
  for (std::size_t i = 0; i < std::min(step.spans.size(), kShown); ++i) {
    const model::Span& span = step.spans[i];
    text += (i > 0 ? "; " : "") + span.meaning;
    if (span.text) text += fmt::format(" \"{}\"", abridged(*span.text, 24));
  }
  if (step.spans.size() > kShown) text += "; ...";
  return text.empty() ? std::string(step.kind) : text;
}

// As in: emits, stores "a: b"; evicts "c: d"
std::string show_effect(const Step& step) {
  if (step.fault) return fmt::format("rejects it: {}", step.fault->explanation);
  if (step.events.empty()) return "touches no field";
  constexpr std::size_t kShown = 6;
  constexpr auto kVerbs =
      word_list("emits", "stores", "evicts", "references", "unreferences", "cannot store");
  const std::size_t shown = std::min(step.events.size(), kShown);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    const Event& event = step.events[i];
    const bool last = i + 1 == shown;
    text += kVerbs[static_cast<std::size_t>(event.kind)];
    if (!last && step.events[i + 1].kind != event.kind && step.events[i + 1].field == event.field) {
      text += ", ";
    } else {
      text += " " + show_field(event.field) + (last ? "" : "; ");
    }
  }
  if (step.events.size() > shown) text += fmt::format("; and {} more", step.events.size() - shown);
  return text;
}

Reading reading_of(const Step& step) {
  return {std::string(step.kind), show_octets(step.octets), show_meaning(step), show_effect(step)};
}

}  // namespace

std::vector<Step> steps_of(const model::Decoder& decoder, std::string_view wire,
                           const model::Outcome& outcome) {
  const model::Fault* fault = outcome.findings.rejection();
  const model::ParsedBlock block = decoder.format().parse(wire, decoder.context(), {}, false);
  std::vector<Step> steps;
  std::size_t read = 0;
  for (const model::ParsedInstruction& parsed : block.instructions) {
    steps.push_back(
        {parsed.offset, wire.substr(parsed.offset, parsed.length), kind_of(parsed.instruction)});
    read = parsed.offset + parsed.length;
    if (fault != nullptr && fault->offset < read) break;
  }
  if (fault == nullptr || fault->offset >= read) {
    steps.push_back({read, wire.substr(read), read == wire.size() ? kEndOfBlock : kMalformed});
  }
  if (fault != nullptr) steps.back().fault = *fault;
  share_out(outcome.spans, steps, &Step::spans);
  share_out(outcome.events, steps, &Step::events);
  return steps;
}

std::optional<Parting> find_parting(const std::vector<Step>& old_steps,
                                    const std::vector<Step>& new_steps, std::size_t case_index,
                                    Sight sight) {
  for (std::size_t i = 0; i < std::min(old_steps.size(), new_steps.size()); ++i) {
    if (const std::optional<Aspect> aspect = difference(old_steps[i], new_steps[i], sight)) {
      return Parting{*aspect, case_index, old_steps[i].offset, reading_of(old_steps[i]),
                     reading_of(new_steps[i])};
    }
  }
  return std::nullopt;
}

}  // namespace hpackcheck::compare
