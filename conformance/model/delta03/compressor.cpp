#include "conformance/model/delta03/compressor.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "conformance/model/delta03/tables.hpp"

namespace hpackcheck::model::delta03 {
namespace {

std::string lower_case(std::string name) {
  for (char& octet : name) {
    if (octet >= 'A' && octet <= 'Z') octet = static_cast<char>(octet - 'A' + 'a');
  }
  return name;
}

std::string trim_spaces(std::string_view crumb) {
  while (crumb.starts_with(' ')) crumb.remove_prefix(1);
  while (crumb.ends_with(' ')) crumb.remove_suffix(1);
  return std::string(crumb);
}

// Section 4.2.
HeaderList map_key_values(const HeaderList& fields) {
  HeaderList pairs;
  for (const Field& field : fields) {
    const std::string key = lower_case(field.name);
    if (key != "cookie") {
      pairs.push_back({key, field.value, field.never_indexed});
      continue;
    }
    const std::string_view cookie = field.value;
    for (std::size_t start = 0; start <= cookie.size();) {
      const std::size_t end = std::min(cookie.find(';', start), cookie.size());
      pairs.push_back({key, trim_spaces(cookie.substr(start, end - start)), field.never_indexed});
      start = end + 1;
    }
  }
  return pairs;
}

// Section 10, ComputeTrangsFromRawToggles: what turns the group `from` into the group `to`.
void append_toggles(const IndexSet& from, const IndexSet& to, Instructions& instructions) {
  std::vector<std::uint64_t> toggles;
  std::set_symmetric_difference(from.begin(), from.end(), to.begin(), to.end(),
                                std::back_inserter(toggles));
  Instructions trangs;
  for (std::size_t next = 0; next < toggles.size();) {
    const std::uint64_t low = toggles[next++];
    std::uint64_t high = low;
    while (next < toggles.size() && toggles[next] == high + 1) high = toggles[next++];
    if (high == low) {
      instructions.push_back({.operation = Operation::indexed, .number = {low}});
    } else {
      trangs.push_back({.operation = Operation::range, .number = {low}, .last = high});
    }
  }
  instructions.insert(instructions.end(), trangs.begin(), trangs.end());
}

}  // namespace

Instructions Compressor::encode(const HeaderList& fields) {
  Instructions instructions = make_operations(map_key_values(fields));
  execute(instructions);
  return instructions;
}

// Section 10, MakeOperations. A group holds an index only once, so a duplicate is spelt out.
Instructions Compressor::make_operations(const HeaderList& pairs) const {
  IndexSet wanted;
  Instructions literals;
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (const Field& pair : pairs) {
    if (pair.never_indexed || !seen.emplace(pair.name, pair.value).second) {
      literals.push_back(clone_or_kvsto(pair, Storage::ephemeral));
    } else if (const auto index = find_pair(pair)) {
      wanted.insert(*index);
    } else {
      literals.push_back(clone_or_kvsto(pair, storage_for(pair)));
    }
  }
  Instructions instructions{{.operation = Operation::select_group}};
  append_toggles(peer_.current_header_group(), wanted, instructions);
  std::move(literals.begin(), literals.end(), std::back_inserter(instructions));
  return instructions;
}

// Section 10, FindEntryIdx, but static entries come first: they last, and their keys are free.
template <typename Predicate>
std::optional<std::uint64_t> Compressor::find_entry(Predicate matches) const {
  const Lru& lru = peer_.lru();
  for (std::uint64_t index = 0; index < lru.static_size() && index < kPrintedStaticEntries;
       ++index) {
    if (matches(*peer_.entry(index))) return index;
  }
  std::size_t age = 0;
  for (auto pair = lru.queue().rbegin(); pair != lru.queue().rend(); ++pair, ++age) {
    if (matches(*pair->field)) return lru.index_at_age(age);
  }
  return std::nullopt;
}

// A member of the group costs nothing to keep.
std::optional<std::uint64_t> Compressor::find_pair(const Field& pair) const {
  const auto matches = [&](const Field& entry) {
    return entry.name == pair.name && entry.value == pair.value;
  };
  for (const std::uint64_t index : peer_.current_header_group()) {
    if (matches(*peer_.entry(index))) return index;
  }
  return find_entry(matches);
}

// Section 10: a path is seldom seen again. Nor is a pair worth emptying the LRU for.
Storage Compressor::storage_for(const Field& pair) const {
  const bool worth_storing = pair.name != ":path" && peer_.lru().can_ever_hold(pair);
  return worth_storing ? Storage::stored : Storage::ephemeral;
}

Instruction Compressor::clone_or_kvsto(const Field& pair, Storage storage) const {
  Instruction literal{.operation = Operation::literal, .storage = storage};
  if (const auto index = find_entry([&](const Field& entry) { return entry.name == pair.name; })) {
    literal.number.value = *index;
  } else {
    literal.name = Text{pair.name};
  }
  literal.values.push_back({pair.value});
  return literal;
}

// Section 10: only the effect on the state matters.
void Compressor::execute(const Instructions& instructions) {
  Outcome ignored;
  Recorder recorder(ignored, {.kept_list = 0}, false);
  peer_.begin_block(recorder);
  for (const Instruction& instruction : instructions) peer_.apply(instruction, recorder);
  peer_.end_block(recorder);
}

}  // namespace hpackcheck::model::delta03
