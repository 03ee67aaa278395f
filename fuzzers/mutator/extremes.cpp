// Long connections, blocks, strings and lists. Leaks, narrow counters and tight buffers show only
// on those, and coverage leads to none: the edges on the way are all old.
#include "conformance/generate/bare_instructions.hpp"
#include "conformance/model/decoder.hpp"
#include "fuzzers/mutator/budget.hpp"
#include "fuzzers/mutator/edits.hpp"

namespace hpackcheck::fuzz {
namespace {

constexpr std::uint64_t kLongestString = model::Limits().string_length;

// Next to a power of two, or a large part of the table.
std::size_t draw_length(Random& random, std::uint64_t table_size) {
  if (random.one_in(3)) return random.below(std::min(table_size, kLongestString) + 1);
  const std::size_t power = std::size_t{256} << random.below(9);
  return power + random.pick({-1, 0, 0, 1});
}

// Often the octet that Huffman coding makes longest, or shortest.
char draw_filler(const model::Format& format, Random& random) {
  const model::HuffmanTable& code = format.tables().request_code;
  if (code.size() < 256 || random.one_in(2))
    return random.pick({'a', static_cast<char>(random.next())});
  const auto [shortest, longest] = std::minmax_element(
      code.begin(), code.begin() + 256, [](auto a, auto b) { return a.length < b.length; });
  return static_cast<char>((random.one_in(2) ? shortest : longest) - code.begin());
}

// One of them, or both.
void stretch(Field& field, const model::Format& format, std::uint64_t table_size, Random& random) {
  const auto fill = [&](std::string& text) {
    const char filler = draw_filler(format, random);
    text.resize(draw_length(random, table_size), filler);
  };
  const std::uint64_t which = random.below(4);
  if (which <= 1) fill(field.name);
  if (which >= 1) fill(field.value);
}

// Ends a connection with a large entry, and then blocks that use it.
class LargeEntry {
 public:
  LargeEntry(Connection& connection, const model::Format& format, Random& random)
      : steps_(connection.steps),
        format_(format),
        random_(random),
        decoder_(format, connection.context(), {.kept_list = 0}) {}

  void add() {
    keep_a_valid_start();
    if (random_.one_in(2)) take(resizing(random_.pick({8192U, 65536U, 1U << 20})));
    Field field = random_.pick(format_.tables().static_entries);
    stretch(field, format_, decoder_.state().maximum_size(), random_);
    const bool fits = field_size(field.name, field.value) <= decoder_.state().maximum_size();
    if (!fits && random_.one_in(2)) take(resizing(1U << 20));
    const Instruction literal{.operation = Operation::literal,
                              .name = Text{field.name, random_.one_in(2)},
                              .values = {Text{field.value, random_.one_in(2)}}};
    if (!take(step_of({literal})) || decoder_.state().entry_count() == 0) return;

    const Integer newest{decoder_.state().dynamic_index(0)};
    if (random_.one_in(2)) {
      // A long value may evict the entry that gives the name.
      const Text value{std::string(random_.one_in(2) ? 0 : field.value.size(), 'b')};
      const Instruction namesake{
          .operation = Operation::literal, .number = newest, .values = {value}};
      steps_.push_back(step_of({namesake}));
      steps_.back().repeats = static_cast<std::uint32_t>(random_.below(4));
    } else {
      const std::size_t count = draw_references(field_size(field.name, field.value));
      steps_.push_back(step_of(Instructions(count, {.number = newest})));
    }
    if (random_.one_in(2)) steps_.push_back(resizing(draw_size(random_)));
  }

 private:
  void keep_a_valid_start() {
    std::vector<Step> start = std::exchange(steps_, {});
    start.resize(random_.below(std::min<std::size_t>(start.size(), 3) + 1));
    for (Step& step : start) {
      step.repeats = 0;
      const model::Decoder before = decoder_;
      if (take(std::move(step))) continue;
      steps_.pop_back();
      decoder_ = before;
    }
  }

  Step resizing(std::uint32_t size) const {
    Step step = step_of(format_.properties().size_updates
                            ? Instructions{{.operation = Operation::size_update, .number = {size}}}
                            : Instructions());
    step.settings = {size};
    return step;
  }

  // Enough to take the list's size past a limit, or round 32 bits if a block has room for that.
  std::size_t draw_references(std::uint64_t entry_size) {
    const std::uint64_t to_wrap = (std::uint64_t{1} << 32) / entry_size + 2;
    if (to_wrap < Budget::kLongestBlock && random_.one_in(4)) return to_wrap;
    return random_.one_in(2) ? 1 : random_.below(2 * model::Limits().header_list / entry_size + 2);
  }

  Step step_of(Instructions block) const {
    if (format_.properties().groups) block.insert(block.begin(), {Operation::select_group});
    return {.wire = format_.write(block, decoder_.context()).value_or("")};
  }

  // Returns whether the block is valid.
  bool take(Step step) {
    for (const std::uint32_t setting : step.settings) decoder_.resize(setting);
    steps_.push_back(std::move(step));
    return !decoder_.decode(steps_.back().wire).findings.fault;
  }

  std::vector<Step>& steps_;
  const model::Format& format_;
  Random& random_;
  model::Decoder decoder_;
};

}  // namespace

void prolong(Connection& connection, Random& random) {
  constexpr std::uint64_t kHeavy = 128 * 1024;
  if (connection.steps.empty()) return;
  Step& step = connection.steps[random.below(connection.steps.size())];
  step.repeats = static_cast<std::uint32_t>((kHeavy >> random.below(4)) / weight_of(step));
  step.numbered = !step.fields.empty() && !random.one_in(4);
}

void enlarge_block(Connection& connection, const model::Format& format, Random& random) {
  LargeEntry(connection, format, random).add();
}

// Each copy of the instruction opens a run, so that the input can hold them all as a repetition.
void lengthen_block(Connection& connection, const model::Format& format, Random& random) {
  if (connection.steps.empty()) return;
  Step& step = connection.steps[random.below(connection.steps.size())];
  const model::ParsedBlock parsed = format.parse(step.wire, connection.context(), {}, false);
  Instructions block = bare_instructions(parsed);
  if (block.empty()) return;
  const std::size_t chosen = random.below(block.size());
  Instruction copy = block[chosen];
  copy.starts_run = format.properties().runs;
  const std::size_t octets = std::size_t{2048} << random.below(6);
  block.insert(place(block, chosen), octets / (parsed.instructions[chosen].length + 2), copy);
  step.wire = format.write(block, connection.context()).value_or(step.wire);
  step.repeats %= 2;
  if (random.one_in(2)) step.list_limit = draw_size(random);
}

// The list as it was comes before and after, to show what the large one has done to the state.
void enlarge_list(Connection& connection, const model::Format& format, Random& random) {
  std::vector<Step>& steps = connection.steps;
  if (steps.empty()) return;
  const auto chosen = place(steps, random.below(steps.size()));
  if (chosen->fields.empty()) return;
  Step large = *chosen;
  large.repeats %= 2;
  if (random.one_in(3)) {
    const std::size_t count = std::size_t{256} << random.below(random.one_in(8) ? 6 : 3);
    large.copies = static_cast<std::uint32_t>(count / large.fields.size());
    large.numbered = random.one_in(2);
  } else {
    large.copies = 0;
    stretch(large.fields[random.below(large.fields.size())].field, format,
            format.new_state()->maximum_size(), random);
  }
  steps.insert(chosen + 1, {std::move(large), *chosen});
}

}  // namespace hpackcheck::fuzz
