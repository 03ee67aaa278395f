// Says a story without one of its elements.
#include <algorithm>
#include <functional>
#include <set>

#include "conformance/diff/findings/elements.hpp"
#include "conformance/diff/shrink/draft.hpp"
#include "conformance/judge/labeller.hpp"

namespace hpackcheck {
namespace {

using shrinking::Anchor;
using shrinking::Draft;
using shrinking::Line;
using shrinking::Stage;

void for_each_line(Draft& draft, const std::function<void(Line&)>& change) {
  for (Stage& stage : draft.stages) std::for_each(stage.lines.begin(), stage.lines.end(), change);
}

void for_each_text(Draft& draft, const std::function<void(Text&)>& change) {
  for_each_line(draft, [&](Line& line) {
    if (line.instruction.name) change(*line.instruction.name);
    std::for_each(line.instruction.values.begin(), line.instruction.values.end(), change);
  });
}

// Entries keep their places, so indices keep their numbers.
void for_each_string(Draft& draft, const std::function<void(std::string&)>& change) {
  for_each_text(draft, [&](Text& text) {
    change(text.octets);
    if (text.length) text.length->value = text.octets.size();
  });
  for_each_line(draft, [](Line& line) {
    if (line.anchor.kind == Anchor::Kind::dynamic) line.anchor.kind = Anchor::Kind::none;
  });
  for (Stage& stage : draft.stages) {
    for (Field& field : stage.fields) {
      change(field.name);
      change(field.value);
    }
  }
}

void spell_out(Line& line) {
  Instruction& instruction = line.instruction;
  if (instruction.operation == Operation::indexed) {
    instruction = {.operation = Operation::literal,
                   .storage = Storage::ephemeral,
                   .values = {Text{line.anchor.entry.value}}};
  }
  instruction.number = {};
  instruction.name = Text{line.anchor.entry.name};
  line.anchor = {};
}

void avoid_in_stage(Element element, Stage& stage) {
  if (element == Element::fragments) stage.cuts.clear();
  if (element == Element::carriage) stage.carriage = Carriage::message;
  if (element == Element::list_limit) stage.header_list_limit.reset();
  if (element == Element::repeated_setting) {
    stage.settings.erase(std::unique(stage.settings.begin(), stage.settings.end()),
                         stage.settings.end());
  }
  for (Field& field : stage.fields) {
    if (element == Element::never_indexed) field.never_indexed = field.mark_stated = false;
    if (element == Element::cookie && field.name == "cookie") field.name = "aaaaaa";
  }
}

void avoid_in_line(Element element, Line& line) {
  Instruction& instruction = line.instruction;
  const bool is_literal = instruction.operation == Operation::literal;
  if (element == Element::never_indexed && instruction.storage == Storage::never_indexed)
    instruction.storage = Storage::ephemeral;
  if (element == Element::padded_integer) instruction.number.padding = 0;
  // The form with indexing has the widest prefix for a name.
  if (element == Element::continuation && is_literal && !instruction.name &&
      instruction.storage == Storage::ephemeral)
    instruction.storage = Storage::stored;
  if (element == Element::dynamic_name && is_literal && line.anchor.kind == Anchor::Kind::dynamic)
    spell_out(line);
  if (element == Element::static_entry && line.anchor.kind == Anchor::Kind::fixed &&
      !line.anchor.entry.name.empty() && instruction.operation != Operation::range) {
    spell_out(line);
  }
}

// Returns how many octets it has added.
std::size_t avoid(Element element, Draft& draft) {
  for (Stage& stage : draft.stages) avoid_in_stage(element, stage);
  for_each_line(draft, [element](Line& line) { avoid_in_line(element, line); });
  if (element == Element::huffman) for_each_text(draft, [](Text& text) { text = {text.octets}; });
  if (element == Element::padded_integer)
    for_each_text(draft, [](Text& text) { text.length.reset(); });
  if (element == Element::high_octets) {
    for_each_string(draft, [](std::string& text) {
      std::replace_if(
          text.begin(), text.end(), [](char octet) { return (octet & 0x80) != 0; }, 'a');
    });
  }
  std::size_t added = 0;
  if (element == Element::empty_string) {
    for_each_string(draft, [&](std::string& text) {
      if (!text.empty()) return;
      text = "b";
      ++added;
    });
  }
  return added;
}

void raise_sizes(Draft& draft, std::uint32_t by) {
  for (Stage& stage : draft.stages) {
    for (std::uint32_t& setting : stage.settings) setting = std::max(setting, setting + by);
    if (stage.header_list_limit) *stage.header_list_limit += by;
  }
  for_each_line(draft, [by](Line& line) {
    line.instruction.number.value += is_size_update(line.instruction) ? by : 0;
  });
}

}  // namespace

std::vector<Story> avoiding(Element element, const Story& story, const model::Format& format) {
  Draft draft = shrinking::to_draft(story, format);
  const std::optional<Story> before = shrinking::to_story(draft, format);
  const std::size_t added = avoid(element, draft);
  const auto detail =
      story.cases.back().table ? Labeller::Detail::fields_and_state : Labeller::Detail::fields;
  std::vector<Story> ways;
  const std::set<std::size_t> rises{0, 1, 2, 3, added / 2, added};
  for (auto rise = rises.begin(); rise != rises.upper_bound(added); ++rise) {
    Draft raised = draft;
    raise_sizes(raised, static_cast<std::uint32_t>(*rise));
    std::optional<Story> avoided = shrinking::to_story(raised, format);
    if (!avoided || avoided == before || avoided->cases.empty() ||
        !relabel(*avoided, format, detail))
      continue;
    if (ways.empty() || ways.back() != *avoided) ways.push_back(std::move(*avoided));
  }
  return ways;
}

}  // namespace hpackcheck
