#include "conformance/diff/generate/composer.hpp"

#include <algorithm>
#include <utility>

#include "conformance/diff/generate/sizes.hpp"
#include "conformance/model/findings.hpp"

namespace hpackcheck::generate {
namespace {

// Where an index with a prefix of 4, 6, 7 or 8 bits gains an octet, or outgrows one.
constexpr std::uint64_t kEdgeIndices[] = {14,  15,  16,  62,  63,  64,  126, 127, 128, 142,
                                          143, 144, 190, 191, 192, 254, 255, 256, 257};

}  // namespace

void Composer::open(bool first_block) {
  const model::Properties& properties = block_.properties();
  block_.begin();
  if (properties.groups) {
    const bool other = swarm_.draws(Feature::other_groups);
    block_.add({.operation = Operation::select_group,
                .number = {other ? swarm_.pick({1U, 1U, 2U, 127U, 128U, 254U, 255U}) : 0}});
  }
  if (!properties.size_updates) return;
  if (audience_ == Audience::encoder) {
    follow_settings(block_);
  } else {
    add_size_updates(block_, swarm_, first_block);
  }
}

void Composer::fill() {
  if (swarm_.draws(Feature::empty_blocks)) return;
  if (std::exchange(probes_due_, false) || swarm_.draws(Feature::probes)) {
    add_probes();
    return;
  }
  if (swarm_.draws(Feature::pseudo_headers)) add_pseudo_headers();
  if (swarm_.draws(Feature::floods)) {
    add_flood(swarm_.one_in(40) ? swarm_.between(1000, 1100) : swarm_.between(60, 280));
    probes_due_ = true;
  } else if (swarm_.draws(Feature::bursts)) {
    add_flood(swarm_.between(6, 36));
  }
  add_fields(swarm_.between(1, swarm_.one_in(8) ? 10 : 4));
}

void Composer::add_fields(std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) add_field();
}

void Composer::add_field() {
  const bool has_entries = block_.state().entry_count() > 0;
  if (block_.properties().clears_references && swarm_.draws(Feature::cleared_references)) {
    block_.add({.operation = Operation::clear_references});
  } else if (swarm_.draws(Feature::oversize_entries)) {
    add_sized_entry(Fit::oversize, affordable_size());
  } else if (swarm_.draws(Feature::exact_fits)) {
    add_sized_entry(Fit::close, affordable_size());
  } else if (has_entries && swarm_.draws(Feature::dynamic_fields)) {
    add_reference(dynamic_index());
  } else if (swarm_.draws(Feature::static_fields)) {
    add_reference(static_index());
  } else if (swarm_.draws(Feature::known_fields) || swarm_.draws(Feature::near_misses)) {
    add_literal_like(any_index());
  } else if (has_entries && swarm_.draws(Feature::dynamic_names)) {
    add_named_by(dynamic_index());
  } else if (swarm_.draws(Feature::static_names)) {
    add_named_by(static_index());
  } else {
    add_new_name(lexicon_.name());
  }
}

void Composer::add_pseudo_headers() {
  const std::uint64_t count = block_.context() == Context::request ? swarm_.between(1, 4) : 1;
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::string name = lexicon_.pseudo_name();
    const std::optional<std::uint64_t> index = look_for(name);
    if (!index) {
      add_new_name(name);
    } else if (swarm_.draws(Feature::known_fields)) {
      add_literal_like(*index);
    } else if (swarm_.one_in(2)) {
      add_reference(*index);
    } else {
      add_named_by(*index);
    }
  }
}

// A few guesses at an entry with this name. Static tables list pseudo-headers early.
std::optional<std::uint64_t> Composer::look_for(const std::string& name) {
  const model::State& state = block_.state();
  for (int guess = 0; guess < 24; ++guess) {
    const std::uint64_t index =
        swarm_.one_in(4) ? any_index() : state.static_index(swarm_.below(16));
    const Field* entry = state.entry(index);
    if (entry != nullptr && entry->name == name) return index;
  }
  return std::nullopt;
}

void Composer::add_flood(std::size_t count) {
  const std::size_t longest_value = swarm_.below(3);
  // Where a block has at most 256 runs, this comes close.
  const std::size_t lone_fields =
      block_.properties().runs && swarm_.has(Feature::short_runs) ? 250 : 0;
  for (std::size_t i = 0; i < count; ++i) {
    // No connection-specific name has one character or three.
    const std::size_t name_length = longest_value == 0 ? 1 : 3;
    block_.add({.operation = Operation::literal,
                .name = Text{lexicon_.word(name_length, name_length)},
                .values = {Text{lexicon_.word(0, longest_value)}},
                .starts_run = i < lone_fields});
  }
}

void Composer::add_probes() {
  const std::size_t count = block_.state().entry_count();
  if (count == 0) return add_fields(1);
  const std::size_t probes = std::min<std::size_t>(count, swarm_.one_in(8) ? 40 : 6);
  for (std::size_t i = 0; i < probes; ++i) {
    const std::size_t age = probes == 1 ? 0 : i * (count - 1) / (probes - 1);
    add_reference(block_.state().dynamic_index(age));
  }
}

// Large entries are slow, so they are rare unless the story is about long strings.
std::uint64_t Composer::affordable_size() {
  if (swarm_.draws(Feature::long_strings)) return model::kUndisputedLength;
  return swarm_.one_in(16) ? kAboveUsualTable : 500;
}

void Composer::add_sized_entry(Fit fit, std::uint64_t largest) {
  const model::State& state = block_.state();
  const std::size_t count = state.entry_count();
  const std::uint64_t maximum = std::min(state.maximum_size(), model::kUndisputedLength);
  const std::uint64_t room = maximum - std::min(maximum, state.table_size());
  std::uint64_t size = maximum + swarm_.pick({1U, 1U, 2U, 32U, 33U, 100U});
  if (fit == Fit::close) {
    const std::uint64_t oldest = count == 0 ? 0 : entry_size(block_, count - 1);
    size = swarm_.pick({room, room, room + oldest, maximum});
    size += swarm_.pick({0U, 1U, 1U, 2U});
    size -= size > 0 ? 1 : 0;
  }
  if (size > largest) return add_named_by(any_index());

  // RFC 7541, section 4.4: the name may come from an entry that this one evicts.
  const std::uint64_t index = swarm_.one_in(2) ? state.dynamic_index(count - 1) : any_index();
  const Field* entry = swarm_.one_in(3) ? nullptr : state.entry(index);
  if (entry != nullptr && entry->name.starts_with(':')) entry = nullptr;
  const std::string name = entry != nullptr ? entry->name : lexicon_.word(1, 4);
  Instruction literal = entry != nullptr ? Instruction{.number = {index}} : literal_named(name);
  literal.storage = Storage::stored;
  const std::uint64_t fixed = field_size(name, "", block_.properties().entry_overhead);
  add_literal(std::move(literal), name, lexicon_.value_of_length(size - std::min(size, fixed)));
  probes_due_ |= swarm_.one_in(2);
}

void Composer::add_reference(std::uint64_t index) {
  const model::Properties& properties = block_.properties();
  if (!admits_entry(index)) return;
  if (properties.ranges && swarm_.draws(Feature::ranges)) return add_range(index);
  const bool ephemeral = properties.ephemeral_toggles && swarm_.draws(Feature::ephemeral);
  add({.storage = ephemeral ? Storage::ephemeral : Storage::stored, .number = {index}});
  if (swarm_.draws(Feature::repeated_references) && admits_entry(index)) add({.number = {index}});
}

void Composer::add_range(std::uint64_t first) {
  const std::uint64_t longest = swarm_.one_in(8) ? 200 : swarm_.between(1, 5);
  std::uint64_t last = first;
  while (last - first < longest && admits_entry(last + 1)) ++last;
  // Where indices toggle, a range may be of one.
  if (last == first && !block_.properties().ephemeral_toggles) return add({.number = {first}});
  const bool ephemeral = block_.properties().ephemeral_toggles && swarm_.draws(Feature::ephemeral);
  add({.operation = Operation::range,
       .storage = ephemeral ? Storage::ephemeral : Storage::stored,
       .number = {first},
       .last = last});
}

void Composer::add_new_name(const std::string& name) {
  std::string value = lexicon_.value_for(name);
  add_literal(literal_named(name), name, std::move(value));
}

void Composer::add_named_by(std::uint64_t index) {
  const Field* entry = block_.state().entry(index);
  if (entry == nullptr) return;
  const Field* lender =
      swarm_.draws(Feature::borrowed_values) ? block_.state().entry(any_index()) : nullptr;
  const bool borrows = lender != nullptr && lender->type != ValueType::binary;
  std::string value = borrows ? lender->value : lexicon_.value_for(entry->name);
  add_literal({.storage = storage(), .number = {index}}, entry->name, std::move(value));
}

// A literal that equals an entry, or nearly does.
void Composer::add_literal_like(std::uint64_t index) {
  const Field* entry = block_.state().entry(index);
  if (entry == nullptr || entry->type == ValueType::binary) return;
  std::string name = entry->name;
  std::string value = entry->value;
  if (swarm_.has(Feature::near_misses) &&
      !(swarm_.has(Feature::known_fields) && swarm_.one_in(2))) {
    if (swarm_.one_in(2)) {
      value = lexicon_.near_miss(value, false);
    } else if (name.size() > 1 && swarm_.one_in(4)) {
      // The same octets, divided elsewhere.
      value.insert(value.begin(), name.back());
      name.pop_back();
    } else {
      name = lexicon_.near_miss(name, true);
    }
  }
  const bool by_index = name == entry->name && swarm_.one_in(2);
  add_literal(by_index ? Instruction{.storage = storage(), .number = {index}} : literal_named(name),
              name, std::move(value));
}

void Composer::add_literal(Instruction literal, const std::string& name, std::string value) {
  if (!admits(name, value)) return;
  literal.operation = Operation::literal;
  literal.values.push_back(text(std::move(value)));
  if (block_.properties().typed_values && !name.starts_with(':')) vary_type(literal);
  add(std::move(literal));
}

void Composer::vary_type(Instruction& literal) {
  const std::size_t instances =
      swarm_.draws(Feature::several_instances) ? swarm_.pick({2U, 2U, 2U, 3U, 4U, 31U, 32U}) : 1;
  if (swarm_.draws(Feature::typed_values)) {
    literal.type = swarm_.pick({ValueType::number, ValueType::timestamp, ValueType::binary});
  }
  if (literal.type == ValueType::number || literal.type == ValueType::timestamp) {
    literal.values.clear();
    while (literal.numbers.size() < instances) {
      literal.numbers.push_back({lexicon_.number(literal.type)});
    }
    return;
  }
  if (literal.type == ValueType::binary && swarm_.one_in(2)) {
    literal.values.front().octets += static_cast<char>(swarm_.between(0x80, 0xff));
  }
  while (literal.values.size() < instances) literal.values.push_back({lexicon_.word(0, 6)});
}

void Composer::add(Instruction instruction) {
  const model::Properties& properties = block_.properties();
  if (refers_to_guess(block_.format(), instruction)) return;
  instruction.starts_run = properties.runs && swarm_.draws(Feature::short_runs);
  if (properties.prefix_integers && swarm_.draws(Feature::padded_integers)) {
    // Only an integer that fills its prefix can be padded.
    Instruction padded = instruction;
    const auto padding = static_cast<std::uint32_t>(swarm_.between(1, 2));
    if (!padded.values.empty() && !padded.values.front().huffman && swarm_.one_in(2)) {
      padded.values.front().length = {padded.values.front().octets.size(), padding};
    } else {
      padded.number.padding = padding;
    }
    if (block_.format().write({padded}, block_.context())) instruction = std::move(padded);
  }
  block_.add(std::move(instruction));
}

bool Composer::admits(const std::string& name, const std::string& value) {
  if (swarm_.keeps_lists_valid()) return block_.admits(name, value);
  return block_.outcome().list_size <= 2 * model::kUndisputedLength;
}

bool Composer::admits_entry(std::uint64_t index) {
  const Field* entry = block_.state().entry(index);
  return entry != nullptr && admits(entry->name, entry->value);
}

std::uint64_t Composer::static_index() {
  const std::size_t count =
      std::max<std::size_t>(block_.format().tables().static_entries.size(), 1);
  return block_.state().static_index(swarm_.one_in(12) ? count - 1 : swarm_.below(count));
}

std::uint64_t Composer::dynamic_index() {
  const model::State& state = block_.state();
  const std::size_t count = state.entry_count();
  if (swarm_.one_in(count > 64 ? 2 : 8)) {
    const std::uint64_t edge = swarm_.pick(kEdgeIndices);
    if (state.entry(edge) != nullptr) return edge;
  }
  if (swarm_.one_in(2)) return state.dynamic_index(swarm_.below(count));
  return state.dynamic_index(swarm_.one_in(2) ? 0 : count - 1);
}

std::uint64_t Composer::any_index() {
  return block_.state().entry_count() == 0 || swarm_.one_in(3) ? static_index() : dynamic_index();
}

Storage Composer::storage() {
  if (block_.properties().never_indexed && swarm_.draws(Feature::never_indexed)) {
    return Storage::never_indexed;
  }
  const bool ephemeral = audience_ == Audience::decoder && swarm_.draws(Feature::ephemeral);
  return ephemeral ? Storage::ephemeral : Storage::stored;
}

Text Composer::text(std::string octets) {
  return {std::move(octets),
          block_.properties().optional_huffman && swarm_.draws(Feature::huffman)};
}

Instruction Composer::literal_named(std::string name) {
  return {.operation = Operation::literal, .storage = storage(), .name = text(std::move(name))};
}

Instruction Composer::plain_literal() {
  Instruction literal = literal_named("x" + lexicon_.word(0, 6));
  literal.values.push_back(text(lexicon_.word(1, swarm_.one_in(4) ? 40 : 9)));
  return literal;
}

}  // namespace hpackcheck::generate
