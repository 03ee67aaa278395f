// Long connections, blocks, strings and lists. Leaks, narrow counters and tight buffers show only
// on those, and coverage leads to none: the edges on the way are all old.
#include "conformance/diff/generate/block.hpp"
#include "conformance/diff/mutate/budget.hpp"
#include "conformance/diff/mutate/edits.hpp"
#include "conformance/judge/bare_instructions.hpp"

namespace hpackcheck::mutation {
namespace {

using generate::Block;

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

// Enough to take the list's size past a limit, or round 32 bits if a block has room for that.
std::size_t draw_references(std::uint64_t entry_size, Random& random) {
  const std::uint64_t to_wrap = (std::uint64_t{1} << 32) / entry_size + 2;
  if (to_wrap < Budget::kLongestBlock && random.one_in(4)) return to_wrap;
  return random.one_in(2) ? 1 : random.below(2 * model::Limits().header_list / entry_size + 2);
}

Case case_of(Instructions instructions, const Block& block) {
  return case_with(
      write_block(block.format(), block.context(), std::move(instructions)).value_or(""));
}

Case resizing(std::uint32_t size, const Block& block) {
  const bool signalled = block.properties().size_updates;
  Case each = case_of(signalled ? Instructions{size_update(size)} : Instructions(), block);
  each.settings = {size};
  return each;
}

}  // namespace

void prolong(Story& story, Random& random) {
  constexpr std::uint64_t kHeavy = 128 * 1024;
  if (story.cases.empty()) return;
  Case& each = story.cases[random.below(story.cases.size())];
  each.shorthand.repeats =
      static_cast<std::uint32_t>((kHeavy >> random.below(4)) / weight_of(each));
  each.shorthand.numbered = !each.headers->empty() && !random.one_in(4);
}

// An encoder goes on storing only while it hears from its peer.
void prolong_conversation(Story& story, Role role, Random& random) {
  constexpr std::uint64_t kHeavy = 128 * 1024;
  std::vector<Case>& cases = story.cases;
  if (cases.empty()) return;
  const std::size_t first = random.below(cases.size());
  std::size_t last = first;
  cases[first].shorthand.numbered = !cases[first].headers->empty() && !random.one_in(4);
  if (random.one_in(2)) cases[first].number.reset();
  for (const Step step : {Step::feedback, Step::cancel, Step::acknowledgment, Step::increment}) {
    if (!is_for(role, step) || random.one_in(3)) continue;
    cases.insert(place(cases, ++last), case_with(""))->step = step;
  }
  const std::uint64_t weight = weight_of(cases[first]) + 16 * (last - first);
  cases[last].shorthand.reach = static_cast<std::uint32_t>(last - first);
  cases[last].shorthand.repeats = static_cast<std::uint32_t>((kHeavy >> random.below(4)) / weight);
}

// Ends a connection with a large entry, and then blocks that use it.
void enlarge_block(Story& story, const model::Format& format, Random& random) {
  std::vector<Case>& cases = story.cases;
  Block block(format, story.context);
  cases.resize(random.below(std::min<std::size_t>(cases.size(), 3) + 1));
  for (Case& each : cases) each.shorthand.repeats = 0;
  cases.resize(follow_valid_start(block, cases));
  const auto take = [&](Case each) { return block.follow(cases.emplace_back(std::move(each))); };
  const model::State& state = block.state();

  if (random.one_in(2)) take(resizing(random.pick({8192U, 65536U, 1U << 20}), block));
  Field field = random.pick(format.tables().static_entries);
  stretch(field, format, state.maximum_size(), random);
  const std::uint64_t size = field_size(field.name, field.value);
  if (size > state.maximum_size() && random.one_in(2)) take(resizing(1U << 20, block));
  const Instruction literal{.operation = Operation::literal,
                            .name = Text{field.name, random.one_in(2)},
                            .values = {Text{field.value, random.one_in(2)}}};
  if (!take(case_of({literal}, block)) || state.entry_count() == 0) return;

  const Integer newest{state.dynamic_index(0)};
  if (random.one_in(2)) {
    // A long value may evict the entry that gives the name.
    const Text value{std::string(random.one_in(2) ? 0 : field.value.size(), 'b')};
    const Instruction namesake{
        .operation = Operation::literal, .number = newest, .values = {value}};
    cases.push_back(case_of({namesake}, block));
    cases.back().shorthand.repeats = static_cast<std::uint32_t>(random.below(4));
  } else {
    cases.push_back(
        case_of(Instructions(draw_references(size, random), {.number = newest}), block));
  }
  if (random.one_in(2)) cases.push_back(resizing(draw_size(random), block));
}

// Each copy of the instruction opens a run, so that the input can hold them all as a repetition.
void lengthen_block(Story& story, const model::Format& format, Random& random) {
  if (story.cases.empty()) return;
  Case& each = story.cases[random.below(story.cases.size())];
  const model::ParsedBlock parsed = format.parse(*each.wire, story.context, {}, false);
  Instructions block = bare_instructions(parsed);
  if (block.empty()) return;
  const std::size_t chosen = random.below(block.size());
  Instruction copy = block[chosen];
  copy.starts_run = format.properties().runs;
  const std::size_t octets = std::size_t{2048} << random.below(6);
  block.insert(place(block, chosen), octets / (parsed.instructions[chosen].length + 2), copy);
  each.wire = format.write(block, story.context).value_or(*each.wire);
  each.shorthand.repeats %= 2;
  if (random.one_in(2)) each.header_list_limit = draw_size(random);
}

// The list as it was comes before and after, to show what the large one has done to the state.
void enlarge_list(Story& story, const model::Format& format, Random& random) {
  std::vector<Case>& cases = story.cases;
  if (cases.empty()) return;
  const auto chosen = place(cases, random.below(cases.size()));
  if (chosen->headers->empty()) return;
  Case large = *chosen;
  large.shorthand.repeats %= 2;
  if (random.one_in(3)) {
    const std::size_t count = std::size_t{256} << random.below(random.one_in(8) ? 6 : 3);
    large.shorthand.copies = static_cast<std::uint32_t>(count / large.headers->size());
    large.shorthand.numbered = random.one_in(2);
  } else {
    large.shorthand.copies = 0;
    const std::uint64_t table_size = format.properties().streams
                                         ? story.stream_settings.max_table_capacity
                                         : format.new_state()->maximum_size();
    stretch((*large.headers)[random.below(large.headers->size())], format, table_size, random);
  }
  cases.insert(chosen + 1, {std::move(large), *chosen});
}

}  // namespace hpackcheck::mutation
