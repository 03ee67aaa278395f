#include "conformance/diff/shrink/draft.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "conformance/diff/generate/block.hpp"
#include "conformance/judge/bare_instructions.hpp"
#include "conformance/model/decoder.hpp"

namespace hpackcheck::shrinking {
namespace {

using generate::Block;

Anchor anchor_of(std::uint64_t index, const Block& block) {
  const model::State& state = block.state();
  const std::size_t static_count = block.format().tables().static_entries.size();
  const std::size_t count = state.entry_count();
  const std::uint64_t position = index - state.static_index(0);
  const Field* entry = state.entry(index);
  if (entry == nullptr) {
    for (const std::size_t past : {0U, 1U}) {
      if (index == state.dynamic_index(count + past)) return {Anchor::Kind::past_dynamic, past};
      if (position == static_count + past) return {Anchor::Kind::fixed, position};
    }
    constexpr std::uint64_t kNear = 16;
    const std::uint64_t newest = state.dynamic_index(0);
    if (state.dynamic_index(1) < newest && index - newest < kNear) {
      return {Anchor::Kind::unborn, index - newest};
    }
    return {};
  }
  if (position < static_count) return {Anchor::Kind::fixed, position, *entry};
  std::size_t age = 0;
  while (age < count && state.dynamic_index(age) != index) ++age;
  return {Anchor::Kind::dynamic, age, *entry};
}

// False if the entry is gone.
bool repoint(std::uint64_t& index, const Anchor& anchor, bool name_only,
             const model::State& state) {
  const std::size_t count = state.entry_count();
  if (anchor.kind == Anchor::Kind::fixed) index = state.static_index(0) + anchor.position;
  if (anchor.kind == Anchor::Kind::past_dynamic) {
    index = state.dynamic_index(count + anchor.position);
  }
  if (anchor.kind == Anchor::Kind::unborn) index = state.dynamic_index(0) + anchor.position;
  if (anchor.kind != Anchor::Kind::dynamic) return true;

  const auto take = [&](std::size_t age) {
    index = state.dynamic_index(age);
    const Field* entry = state.entry(index);
    return entry != nullptr && entry->name == anchor.entry.name &&
           (name_only || entry->value == anchor.entry.value);
  };
  // Removals make an entry younger, if anything.
  for (std::size_t age = std::min(anchor.position + 1, count); age-- > 0;) {
    if (take(age)) return true;
  }
  for (std::size_t age = anchor.position + 1; age < count; ++age) {
    if (take(age)) return true;
  }
  return false;
}

void read_block(const std::string& wire, Block& block, Stage& stage) {
  const Instructions instructions = bare_instructions(block.format(), block.context(), wire);
  // Where runs are counted, the part before a syntax fault may not stand by itself.
  const std::optional<std::string> start = block.format().write(instructions, block.context());
  if (!start || !wire.starts_with(*start)) {
    stage.raw = wire;
    return;
  }
  stage.raw = wire.substr(start->size());
  block.begin();
  for (const Instruction& instruction : instructions) {
    if (instruction.operation == Operation::select_group) {
      stage.group = instruction.number.value;
    } else {
      Line& line = stage.lines.emplace_back(Line{instruction});
      if (has_index(instruction)) line.anchor = anchor_of(instruction.number.value, block);
      if (instruction.operation == Operation::range) {
        line.last_anchor = anchor_of(instruction.last, block);
      }
    }
    block.add(instruction);
  }
  block.end();
}

std::optional<Instruction> repointed(const Line& line, const model::State& state) {
  Instruction instruction = line.instruction;
  const bool literal = instruction.operation == Operation::literal;
  if (repoint(instruction.number.value, line.anchor, literal, state) &&
      repoint(instruction.last, line.last_anchor, false, state)) {
    return instruction;
  }
  if (!literal) return std::nullopt;
  instruction.number = {};
  instruction.name = Text{line.anchor.entry.name};
  return instruction;
}

const Instructions& instructions_of(const Stage& stage, Block& block) {
  block.begin();
  if (stage.group) block.add({.operation = Operation::select_group, .number = {*stage.group}});
  for (const Line& line : stage.lines) {
    if (auto instruction = repointed(line, block.state())) block.add(std::move(*instruction));
  }
  block.end();
  return block.instructions();
}

// What a reader must take in, in units of one octet of a string.
constexpr std::uint64_t kElementBulk = 4;
constexpr std::uint64_t kRawOctetBulk = 3;
constexpr std::uint64_t kNameIndexBulk = 2;
// A case that may be rejected is weaker evidence than one that may not.
constexpr std::uint64_t kLatitudeBulk = 8;
// These are rare in traffic, so they stay only if the fault needs them.
constexpr std::uint64_t kEmptyNameBulk = 3;
constexpr std::uint64_t kEmptyListBulk = 8;

void add_number(Cost& cost, std::uint64_t value) {
  cost.magnitude.first += value >> 32;
  cost.magnitude.second += value & 0xffffffff;
}

void add_integer(Cost& cost, const Integer& integer) {
  cost.bulk += integer.padding + integer.verbatim.size();
  add_number(cost, integer.value);
}

void add_octets(Cost& cost, const std::string& octets) {
  cost.bulk += octets.size();
  for (const char octet : octets) {
    cost.oddities += octet == 'a' ? 0 : octet == 'b' ? 1 : 2;
  }
}

void add_text(Cost& cost, const Text& text) {
  add_octets(cost, text.octets);
  cost.bulk += text.huffman + text.verbatim.has_value() + text.length.has_value();
}

void add_instruction(Cost& cost, const Instruction& instruction) {
  cost.bulk += kElementBulk + instruction.values.size() + instruction.numbers.size();
  add_integer(cost, instruction.number);
  add_number(cost, instruction.last);
  cost.oddities += instruction.starts_run + (instruction.operation == Operation::range);
  if (instruction.operation != Operation::literal) return;
  cost.oddities += instruction.storage != Storage::ephemeral;
  cost.bulk += instruction.type > ValueType::text ? 2 : 0;
  if (instruction.name) add_text(cost, *instruction.name);
  if (instruction.name && instruction.name->octets.empty()) cost.bulk += kEmptyNameBulk;
  if (!instruction.name) cost.bulk += kNameIndexBulk;
  for (const Text& value : instruction.values) add_text(cost, value);
  for (const Integer& number : instruction.numbers) add_integer(cost, number);
}

}  // namespace

Draft to_draft(const Story& story, const model::Format& format) {
  Draft draft{story.context, story.encoder};
  Block block(format, draft.context);
  for (const Case& each : story.cases) {
    Stage& stage = draft.stages.emplace_back(Stage{.settings = each.settings,
                                                   .header_list_limit = each.header_list_limit,
                                                   .is_block = each.wire.has_value(),
                                                   .cuts = each.cuts,
                                                   .carriage = each.carriage,
                                                   .expect = each.expect,
                                                   .error = each.error});
    block.resize(each.settings);
    if (each.wire) read_block(*each.wire, block, stage);
    if (each.tests_encoder()) stage.fields = *each.headers;
  }
  return draft;
}

std::optional<Story> to_story(const Draft& draft, const model::Format& format) {
  Story story{
      .format = format.properties().name, .context = draft.context, .encoder = draft.policy};
  Block block(format, draft.context);
  Case next;
  for (const Stage& stage : draft.stages) {
    block.resize(stage.settings);
    next.settings.insert(next.settings.end(), stage.settings.begin(), stage.settings.end());
    if (stage.header_list_limit) next.header_list_limit = stage.header_list_limit;
    if (stage.is_block) {
      const Instructions& instructions = instructions_of(stage, block);
      const bool all_raw = instructions.empty() && !stage.raw.empty();
      next.wire = all_raw ? "" : format.write(instructions, draft.context);
      // Not every format has an empty block.
      if (!next.wire && instructions.empty()) continue;
      if (!next.wire) return std::nullopt;
      *next.wire += stage.raw;
      next.carriage = stage.carriage;
      for (const std::size_t cut : stage.cuts)
        next.cuts.push_back(std::min(cut, next.wire->size()));
    } else {
      const std::optional<std::string> refusal = format.refusal(stage.fields);
      if (refusal.value_or("") != stage.error) return std::nullopt;
      next.headers = stage.fields;
      next.error = stage.error;
      if (refusal) next.expect = stage.expect;
    }
    story.cases.push_back(std::exchange(next, {}));
  }
  return story;
}

bool operator<(const Cost& left, const Cost& right) {
  const auto members = [](const Cost& cost) {
    return std::tie(cost.stages, cost.bulk, cost.cuts, cost.oddities, cost.magnitude);
  };
  return members(left) < members(right);
}

Cost cost_of(const Draft& draft, const model::Format& format) {
  Cost cost{.stages = draft.stages.size()};
  cost.oddities += draft.policy.has_value() + (draft.context == Context::response);
  for (const Stage& stage : draft.stages) {
    cost.bulk += kElementBulk * (stage.settings.size() + stage.header_list_limit.has_value());
    cost.bulk += kRawOctetBulk * stage.raw.size();
    const bool disputable =
        stage.is_block ? stage.expect == Expectation::either
                       : model::list_latitude(format, draft.context, stage.fields).has_value();
    if (disputable) cost.bulk += kLatitudeBulk;
    if (stage.is_block && stage.lines.empty() && stage.raw.empty()) cost.bulk += kEmptyListBulk;
    cost.cuts += stage.cuts.size();
    for (const std::uint32_t setting : stage.settings) add_number(cost, setting);
    add_number(cost, stage.header_list_limit.value_or(0));
    add_number(cost, stage.group.value_or(0));
    for (const Line& line : stage.lines) add_instruction(cost, line.instruction);
    for (const Field& field : stage.fields) {
      cost.bulk += kElementBulk + field.never_indexed + (field.type != ValueType::unstated);
      cost.bulk += field.name.empty() ? kEmptyNameBulk : 0;
      add_octets(cost, field.name);
      add_octets(cost, field.value);
    }
  }
  return cost;
}

std::uint64_t stored_size(const Draft& draft, const model::Format& format) {
  const std::uint32_t overhead = format.properties().entry_overhead;
  std::uint64_t size = 0;
  std::set<std::pair<std::string_view, std::string_view>> fields;
  for (const Stage& stage : draft.stages) {
    for (const Line& line : stage.lines) {
      const Instruction& literal = line.instruction;
      if (!stores_a_literal(literal)) continue;
      size +=
          field_size(literal.name ? literal.name->octets : line.anchor.entry.name, "", overhead);
      for (const Text& value : literal.values) size += value.octets.size();
    }
    for (const Field& field : stage.fields) {
      if (fields.emplace(field.name, field.value).second) {
        size += field_size(field.name, field.value, overhead);
      }
    }
  }
  return size;
}

}  // namespace hpackcheck::shrinking
