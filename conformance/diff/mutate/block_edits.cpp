// Edits of a block for a decoder: parse it, change an instruction, write it again.
#include <memory>

#include "conformance/diff/mutate/budget.hpp"
#include "conformance/diff/mutate/edits.hpp"
#include "conformance/judge/bare_instructions.hpp"

namespace hpackcheck::mutation {
namespace {

class BlockEditor {
 public:
  BlockEditor(Story& story, const model::Format& format, Random& random)
      : story_(story), format_(format), properties_(format.properties()), random_(random) {}

  void edit(Case& each) {
    Instructions block = parse(*each.wire);
    if (block.empty() && properties_.groups) block.push_back({Operation::select_group});
    const std::uint64_t choice = random_.below(block.empty() ? 3 : 12);
    const bool adds = choice < 3;
    if (adds) {
      add_instruction(block, each);
    } else if (choice < 5) {
      rearrange(block, random_);
    } else if (choice < 6) {
      const auto chosen = place(block, random_.below(block.size()));
      const bool small = each.wire->size() < 256;
      block.insert(chosen, small ? draw_count(random_) : 1, Instruction(*chosen));
    } else {
      edit_instruction(block[random_.below(block.size())]);
    }
    if (!write(block, each)) edit_octets(*each.wire, random_);
    if (random_.one_in(adds ? 2 : 8)) repair_indices();
  }

 private:
  Instructions parse(std::string_view wire) const {
    return bare_instructions(format_, story_.context, wire);
  }

  bool write(const Instructions& block, Case& each) const {
    std::optional<std::string> wire = format_.write(block, story_.context);
    if (wire) each.wire = std::move(*wire);
    return wire.has_value();
  }

  void add_instruction(Instructions& block, Case& each) {
    if (properties_.size_updates && random_.one_in(4)) return add_size_update(block, each);
    Instruction added{.number = {random_.below(256)}};
    if (random_.one_in(2)) {
      make_literal(added);
    } else if (properties_.ranges && random_.one_in(2)) {
      added.operation = Operation::range;
      added.last = added.number.value + random_.below(8);
    } else if (properties_.clears_references && random_.one_in(8)) {
      added = {Operation::clear_references};
    }
    if (random_.one_in(3)) edit_storage(added);
    const std::size_t position = random_.between(properties_.groups ? 1 : 0, block.size());
    block.insert(place(block, position), std::move(added));
  }

  // Mostly where it may stand, and often with the setting that allows it.
  void add_size_update(Instructions& block, Case& each) {
    std::uint32_t size = draw_size(random_);
    if (!each.settings.empty() && random_.one_in(2)) {
      size = random_.pick(each.settings);
    } else if (random_.one_in(2)) {
      each.settings.push_back(size);
    }
    const std::size_t position = random_.one_in(4) ? random_.below(block.size() + 1) : 0;
    block.insert(place(block, position), size_update(size));
  }

  void make_literal(Instruction& literal) {
    const Field& known = random_.pick(format_.tables().static_entries);
    literal.operation = Operation::literal;
    if (random_.one_in(2)) literal.name = Text{known.name, random_.one_in(2)};
    literal.values = {Text{known.value, random_.one_in(2)}};
    edit_octets(literal.values[0].octets, random_);
  }

  void edit_instruction(Instruction& instruction) {
    const bool literal = instruction.operation == Operation::literal;
    switch (random_.below(literal ? 12 : 4)) {
      case 0:
        return edit_storage(instruction);
      case 1:
        instruction.starts_run = !instruction.starts_run;
        instruction.last += random_.between(0, 2) - 1;
        if (properties_.runs) return;
        [[fallthrough]];
      case 2:
      case 3:
        instruction.name.reset();
        return edit_integer(instruction.number, 33);
      case 4:
      case 5:
        if (!instruction.name) instruction.name = Text{"x"};
        return edit_text(*instruction.name);
      case 6:
      case 7:
        if (properties_.typed_values) return edit_instances(instruction);
        [[fallthrough]];
      default:
        if (!instruction.numbers.empty()) edit_integer(instruction.numbers.back(), 64);
        if (!instruction.values.empty()) {
          edit_text(instruction.values[random_.below(instruction.values.size())]);
        }
    }
  }

  void edit_storage(Instruction& instruction) {
    if (instruction.operation != Operation::literal && !properties_.ephemeral_toggles) return;
    instruction.storage = static_cast<Storage>(random_.below(properties_.never_indexed ? 3 : 2));
  }

  void edit_instances(Instruction& literal) {
    const std::size_t count = random_.one_in(2) ? 1 : random_.between(1, 32);
    literal.type =
        random_.pick({ValueType::text, ValueType::number, ValueType::timestamp, ValueType::binary});
    const bool numeric = literal.type == ValueType::number || literal.type == ValueType::timestamp;
    literal.values.resize(numeric ? 0 : count);
    literal.numbers.resize(numeric ? count : 0, {draw_number(random_, 64)});
  }

  void edit_integer(Integer& integer, unsigned bits) {
    integer.verbatim.clear();
    if (random_.one_in(6)) {
      integer.padding = static_cast<std::uint32_t>(random_.below(13));
      if (random_.one_in(2)) integer.value += 255;  // What fits its prefix has no room for padding.
      aim(CodecOption::integer_octets, integer.padding + 1);
    } else if (random_.one_in(2)) {
      integer.value += random_.between(0, 4) - 2;
    } else {
      integer.value = draw_number(random_, random_.one_in(4) ? bits : 8);
      aim(CodecOption::integer_value, integer.value);
    }
  }

  void edit_text(Text& text) {
    if (text.verbatim) return edit_octets(*text.verbatim, random_);
    text.length.reset();
    if (random_.one_in(12)) {
      edit_integer(text.length.emplace(Integer{text.octets.size()}), 33);
    } else if (properties_.optional_huffman && random_.one_in(5)) {
      text.huffman = !text.huffman;
    } else {
      edit_octets(text.octets, random_);
      aim(CodecOption::string_length, text.octets.size());
    }
  }

  // Sometimes moves a limit to just where the edit will meet it.
  void aim(CodecOption limit, std::uint64_t value) {
    if (!random_.one_in(limit == CodecOption::integer_octets ? 2 : 12)) return;
    story_.options[limit] = static_cast<std::uint32_t>(value + random_.between(0, 2) - 1);
  }

  // Follows the connection in the model, and turns each index that has no entry into one that has.
  void repair_indices() {
    const std::unique_ptr<model::State> state = format_.new_state();
    Budget budget(100'000);
    for (Case& each : story_.cases) {
      for (const std::uint32_t setting : each.settings) state->resize(setting);
      Instructions block = parse(*each.wire);
      for (std::uint64_t round = 0; round <= each.shorthand.repeats; ++round) {
        if (!budget.spend_on(*each.wire, format_, story_.context, *state)) return;
        if (!follow(block, each, *state, budget)) return;
      }
    }
  }

  // Returns whether the connection goes on.
  bool follow(Instructions& block, Case& each, model::State& state, Budget& budget) {
    model::Outcome outcome;
    model::Recorder recorder(outcome, {.kept_list = 0}, false);
    bool repaired = false;
    state.begin_block(recorder);
    for (Instruction& instruction : block) {
      repaired |= has_index(instruction) && repair(instruction, state);
      state.apply(instruction, recorder);
      if (outcome.findings.fault || !budget.spend(std::exchange(outcome.list_size, 0))) break;
    }
    if (repaired) write(block, each);
    if (outcome.findings.fault || !budget.spend(0)) return false;
    state.end_block(recorder);
    return !outcome.findings.fault && budget.spend(outcome.list_size);
  }

  bool repair(Instruction& instruction, const model::State& state) {
    const bool range = instruction.operation == Operation::range;
    if (state.entry(instruction.number.value) != nullptr &&
        (!range || state.entry(instruction.last) != nullptr)) {
      return false;
    }
    const bool dynamic = state.entry_count() > 0 && !random_.one_in(4);
    const std::uint64_t first = draw_index(state, dynamic);
    const std::uint64_t second = range ? draw_index(state, dynamic) : first;
    instruction.number = {std::min(first, second)};
    instruction.last = range ? std::max(first, second) : 0;
    return true;
  }

  // The ends of a table are where decoders go wrong.
  std::uint64_t draw_index(const model::State& state, bool dynamic) {
    const std::size_t count =
        dynamic ? state.entry_count() : format_.tables().static_entries.size();
    const auto position = random_.pick<std::size_t>({0, count - 1, random_.below(count)});
    return dynamic ? state.dynamic_index(position) : state.static_index(position);
  }

  Story& story_;
  const model::Format& format_;
  const model::Properties& properties_;
  Random& random_;
};

}  // namespace

void edit_block(Story& story, std::size_t position, const model::Format& format, Random& random) {
  BlockEditor(story, format, random).edit(story.cases[position]);
}

}  // namespace hpackcheck::mutation
