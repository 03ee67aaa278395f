#include <algorithm>
#include <bit>
#include <utility>

#include "conformance/diff/shrink/search.hpp"

namespace hpackcheck::shrinking {
namespace {

template <typename Item>
std::vector<Item*> all_of(Draft& draft, std::vector<Item> Stage::*member) {
  std::vector<Item*> items;
  for (Stage& stage : draft.stages) {
    for (Item& item : stage.*member) items.push_back(&item);
  }
  return items;
}

// An edit of an entry's content leaves it in its place, but no longer equal to its anchors.
void keep_dynamic_indices(Draft& draft) {
  for (Line* line : all_of(draft, &Stage::lines)) {
    for (Anchor* anchor : {&line->anchor, &line->last_anchor}) {
      if (anchor->kind == Anchor::Kind::dynamic) anchor->kind = Anchor::Kind::none;
    }
  }
}

// Makes a change to all lines or all fields, and then to ever fewer.
template <typename Item, typename Change>
void change_runs(Search& search, std::vector<Item> Stage::*member, Change change) {
  const auto count = [&] { return count_in(search.draft(), member); };
  // A long story in which every line counts would use up the attempts on its first change.
  constexpr std::size_t kMostRuns = 8;
  for_each_run(search, count, [&](std::size_t begin, std::size_t end) {
    if (count() / (end - begin) > kMostRuns) return;
    search.attempt([&](Draft& draft) {
      keep_dynamic_indices(draft);
      const std::vector<Item*> items = all_of(draft, member);
      for (std::size_t index = begin; index < end; ++index) change(*items[index]);
    });
  });
}

template <typename Visit>
void for_each_text(Instruction& instruction, Visit visit) {
  if (instruction.name) visit(*instruction.name);
  for (Text& value : instruction.values) visit(value);
}

bool is_literal(const Line& line) { return line.instruction.operation == Operation::literal; }

void spell_plainly(Line& line) {
  Instruction& instruction = line.instruction;
  instruction.number = {instruction.number.value};
  instruction.starts_run = false;
  for (Integer& number : instruction.numbers) number = {number.value};
  for_each_text(instruction, [](Text& text) { text = {text.octets, text.huffman}; });
}

void drop_name_huffman(Line& line) {
  if (line.instruction.name) line.instruction.name->huffman = false;
}

void drop_value_huffman(Line& line) {
  for (Text& value : line.instruction.values) value.huffman = false;
}

void keep_first_instance(Line& line) {
  if (line.instruction.values.size() > 1) line.instruction.values.resize(1);
  if (line.instruction.numbers.size() > 1) line.instruction.numbers.resize(1);
}

void keep_last_instance(Line& line) {
  std::reverse(line.instruction.values.begin(), line.instruction.values.end());
  std::reverse(line.instruction.numbers.begin(), line.instruction.numbers.end());
  keep_first_instance(line);
}

void drop_type(Line& line) {
  if (line.instruction.type <= ValueType::text) return;
  line.instruction.type = ValueType::text;
  line.instruction.numbers.clear();
  line.instruction.values = {Text{}};
}

void give_short_name(Line& line) {
  if (!is_literal(line)) return;
  line.instruction.number = {};
  line.instruction.name = Text{"a"};
  line.anchor = {};
}

void give_empty_value(Line& line) {
  for (Text& value : line.instruction.values) value = {};
}

void store_nothing(Line& line) {
  if (is_literal(line)) line.instruction.storage = Storage::ephemeral;
}

void narrow_range(Line& line) {
  if (line.instruction.operation != Operation::range) return;
  line.instruction.operation = Operation::indexed;
  line.instruction.last = 0;
  line.last_anchor = {};
}

void range_over_static_entries(Line& line) {
  if (line.instruction.operation != Operation::range) return;
  line.anchor = {Anchor::Kind::fixed, 1};
  line.last_anchor = {Anchor::Kind::fixed, 2};
}

// Where any field will do. Static entry 0 is often no valid field by itself.
void index_a_static_entry(Line& line) {
  if (is_literal(line) || has_index(line.instruction)) line = {{}, {Anchor::Kind::fixed, 1}};
}

std::vector<std::string*> strings_of(Draft& draft) {
  std::vector<std::string*> strings;
  for (Line* line : all_of(draft, &Stage::lines)) {
    for_each_text(line->instruction, [&](Text& text) { strings.push_back(&text.octets); });
  }
  for (Field* field : all_of(draft, &Stage::fields)) {
    strings.push_back(&field->name);
    // Numbers and dates must keep their form.
    const bool numeric = field->type == ValueType::number || field->type == ValueType::timestamp;
    if (!numeric) strings.push_back(&field->value);
  }
  return strings;
}

// Equal strings stay equal, since a fault may lie in their matching.
void simplify_string(Search& search, std::string current) {
  const auto replace = [&](const std::string& simpler) {
    if (simpler == current) return false;
    const bool kept = search.attempt([&](Draft& draft) {
      keep_dynamic_indices(draft);
      for (std::string* each : strings_of(draft)) {
        if (*each == current) *each = simpler;
      }
    });
    if (kept) current = simpler;
    return kept;
  };
  if (replace("") || current == "a" || replace("a") || replace("b")) return;
  const bool uniform = replace(std::string(current.size(), 'a')) ||
                       current.find_first_not_of('a') == std::string::npos ||
                       replace(std::string(current.size(), 'b'));
  for (std::size_t length = std::bit_floor(current.size()); length > 0; length /= 2) {
    if (length >= current.size() || replace(current.substr(0, current.size() - length))) continue;
    if (!uniform) replace(current.substr(length));
  }
  constexpr std::size_t kLongestEditedByOctet = 24;
  if (uniform || current.size() > kLongestEditedByOctet) return;
  for (std::size_t at = current.size(); at-- > 0;) {
    if (!replace(std::string(current).erase(at, 1)))
      replace(std::string(current).replace(at, 1, "a"));
  }
}

// Finds the least number that `accepts`, if all above it do too.
void descend(std::uint64_t value, const std::function<bool(std::uint64_t)>& accepts) {
  if (value == 0 || accepts(0)) return;
  for (std::uint64_t small = 64; small < value / 2 && small <= 4096; small *= 8) {
    if (accepts(small)) value = small;
  }
  // A number that cannot lose one is an exact fit, or already the least.
  if (!accepts(value - 1)) return;
  --value;
  for (std::uint64_t stage = std::bit_floor(value); stage > 0; stage /= 2) {
    if (stage < value && accepts(value - stage)) value -= stage;
  }
}

using NumberVisitor = std::function<std::uint64_t(std::uint64_t)>;

// Replaces each size, limit, group, typed number and index without an anchor.
void map_numbers(Draft& draft, const NumberVisitor& map) {
  for (Stage& stage : draft.stages) {
    for (std::uint32_t& setting : stage.settings)
      setting = static_cast<std::uint32_t>(map(setting));
    if (stage.header_list_limit) stage.header_list_limit = map(*stage.header_list_limit);
    if (stage.group) stage.group = map(*stage.group);
    for (Line& line : stage.lines) {
      Instruction& instruction = line.instruction;
      if (line.anchor.kind == Anchor::Kind::none) {
        instruction.number.value = map(instruction.number.value);
      }
      for (Integer& number : instruction.numbers) number.value = map(number.value);
    }
  }
}

}  // namespace

void simplify_forms(Search& search) {
  search.attempt([](Draft& draft) { draft.context = Context::request; });
  search.attempt([](Draft& draft) { draft.policy.reset(); });
  for (const auto change :
       {spell_plainly, give_empty_value, give_short_name, drop_name_huffman, drop_value_huffman,
        keep_first_instance, keep_last_instance, drop_type, narrow_range, range_over_static_entries,
        index_a_static_entry, store_nothing}) {
    change_runs(search, &Stage::lines, change);
  }
  change_runs(search, &Stage::fields, [](Field& field) { field.never_indexed = false; });
  change_runs(search, &Stage::fields, [](Field& field) { field.type = ValueType::unstated; });
  change_runs(search, &Stage::fields, [](Field& field) { field.name = "a"; });
  change_runs(search, &Stage::fields, [](Field& field) { field.value.clear(); });
}

void simplify_strings(Search& search) {
  Draft draft = search.draft();
  std::vector<std::string> strings;
  for (const std::string* each : strings_of(draft)) {
    const bool known = std::find(strings.begin(), strings.end(), *each) != strings.end();
    if (!known && !each->empty()) strings.push_back(*each);
  }
  for (std::string& each : strings) simplify_string(search, std::move(each));
}

// Equal numbers stay equal, as a setting and its size update must.
void lower_numbers(Search& search) {
  Draft copy = search.draft();
  std::vector<std::uint64_t> numbers;
  map_numbers(copy, [&](std::uint64_t number) { return numbers.emplace_back(number); });
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  for (std::uint64_t current : numbers) {
    descend(current, [&](std::uint64_t lower) {
      const bool kept = search.attempt([&](Draft& draft) {
        map_numbers(draft, [&](std::uint64_t each) { return each == current ? lower : each; });
        keep_dynamic_indices(draft);
      });
      if (kept) current = lower;
      return kept;
    });
  }
}

}  // namespace hpackcheck::shrinking
