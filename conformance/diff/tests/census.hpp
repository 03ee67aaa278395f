// Finds out which edges stories reach, by reading them as a decoder would.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <unordered_set>

#include "conformance/model/decoder.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

class Census {
 public:
  explicit Census(const model::Format& format) : format_(format) {}

  // What only a disputed case has is named "either: ...", and what a refused one has "refused:
  // ...".
  bool saw(const std::string& edge) const { return edges_.contains(edge); }

  void count(const Story& story) {
    model::Decoder decoder(format_, story.context);
    connection_ = {};
    for (const Case& each : story.cases) {
      prefix_ = each.expect == Expectation::accept ? "" : "either: ";
      if (each.expect == Expectation::reject) edges_.insert("refused: " + each.error);
      count_settings(each, decoder);
      if (each.headers) count_octets(*each.headers);
      if (each.tests_encoder()) count_list(each);
      if (each.wire) count_block(each, decoder);
    }
  }

 private:
  using Kind = model::Event::Kind;

  struct Connection {
    std::uint64_t setting = 4096;
    std::size_t most_entries = 0;
    bool evicted = false;
    bool over_limit = false;
    std::map<std::string, std::string> last_values{};
  };

  void note(bool holds, const char* edge) {
    if (holds) edges_.insert(prefix_ + edge);
  }
  void note_number(const char* what, std::uint64_t number) {
    edges_.insert(prefix_ + what + " " + std::to_string(number));
  }

  void count_settings(const Case& each, model::Decoder& decoder) {
    note(each.settings.size() > 1, "several settings");
    for (const std::uint32_t setting : each.settings) {
      note_number("setting", setting);
      note(setting < connection_.setting, "setting lowered");
      note(setting > connection_.setting, "setting raised");
      note(setting == connection_.setting, "setting repeated");
      connection_.setting = setting;
      decoder.resize(setting);
    }
  }

  void count_octets(const HeaderList& fields) {
    for (const Field& field : fields) {
      const std::string& value = field.value;
      note(field.name.empty(), "empty name");
      note(value.empty(), "empty value");
      note(!value.empty() && (value.back() & 0x80) != 0, "high octet");
      note(value.size() == 256 && std::set(value.begin(), value.end()).size() == 256, "all octets");
    }
  }

  void count_list(const Case& each) {
    note(each.headers->empty(), "empty list");
    if (each.headers->empty() && !each.settings.empty())
      edges_.insert("empty list after a setting");
    if (each.headers->size() > 20) return;
    for (const Field& field : *each.headers) {
      const std::uint64_t size = field.name.size() + field.value.size() + 32;
      note_number("value length", field.value.size());
      note(size == connection_.setting, "field as large as the setting");
      note(size == connection_.setting + 1, "field larger than the setting");
      for (const Field& other : *each.headers) {
        note(&other != &field && other.name == field.name, "repeated name");
        note(&other != &field && other == field, "repeated field");
      }
      if (field.never_indexed || size > 1000 || field.value == "GET") compare_with_static(field);
      compare_with_last(field);
    }
  }

  void compare_with_static(const Field& field) {
    for (const Field& entry : format_.tables().static_entries) {
      const bool same_name = entry.name == field.name;
      const bool same_value = !entry.value.empty() && entry.value == field.value;
      note(same_value && !same_name, "static value under another name");
      note(same_name && field.value.size() > 1000, "long value under a static name");
      note(same_name && same_value && field.never_indexed, "sensitive static field");
    }
  }

  void compare_with_last(const Field& field) {
    const std::string& value = field.value;
    std::string& last = connection_.last_values[field.name];
    if (value.size() > 3 && last.size() > 3) {
      const auto [ours, theirs] =
          std::mismatch(value.begin(), value.end(), last.begin(), last.end());
      const bool differ = ours != value.end() && theirs != last.end();
      note(value == last && field.never_indexed, "sensitive field sent before");
      note(ours == value.end() && theirs != last.end(), "prefix of a value sent before");
      if (differ && std::equal(ours + 1, value.end(), theirs + 1, last.end())) {
        note((*ours ^ *theirs) == 0x20, "value sent before in another case");
        note(ours + 1 == value.end(), "value sent before but for its last octet");
      }
    }
    if (!field.never_indexed) last = value;
  }

  void count_block(const Case& each, model::Decoder& decoder) {
    const model::State& state = decoder.state();
    const model::ParsedBlock block = format_.parse(*each.wire, decoder.context(), {}, false);
    note(each.wire->empty(), "empty block");
    count_size_updates(block, state);
    for (const model::ParsedInstruction& parsed : block.instructions) {
      count_instruction(parsed.instruction, state);
      if (parsed.instruction.operation == Operation::literal) count_literal(parsed.instruction);
    }

    const std::uint64_t newest_before = state.entry_count() > 0 ? state.dynamic_index(0) : 0;
    const bool evicted_before = connection_.evicted;
    const model::Outcome outcome = decoder.decode(*each.wire, true);
    count_events(block, outcome);
    count_cuts(each, outcome);
    count_table(state, evicted_before);
    note(newest_before > 65000 && state.dynamic_index(0) < 2000, "index wrap");

    note(connection_.over_limit, "block after a list over its limit");
    note(each.header_list_limit == outcome.list_size, "list at its limit");
    connection_.over_limit = each.header_list_limit.value_or(outcome.list_size) < outcome.list_size;
  }

  void count_size_updates(const model::ParsedBlock& block, const model::State& state) {
    std::size_t updates = 0;
    for (const model::ParsedInstruction& parsed : block.instructions) {
      if (parsed.instruction.operation != Operation::size_update) break;
      ++updates;
      note(parsed.instruction.number.value == state.maximum_size(), "update to the current size");
      note(parsed.instruction.number.value == connection_.setting, "update to the setting");
    }
    note(updates == 2 && state.entry_count() > 0, "two updates with entries");
    note(updates == 3, "three updates");
    note(updates > 0 && updates == block.instructions.size(), "update alone");
  }

  void count_instruction(const Instruction& instruction, const model::State& state) {
    const Operation operation = instruction.operation;
    const std::uint64_t number = instruction.number.value;
    const bool names_by_index = operation == Operation::literal && !instruction.name;
    if (operation == Operation::indexed) note_number("index", number);
    if (operation == Operation::select_group) note_number("group", number);
    if (names_by_index) note_number("name index", number);
    if (operation != Operation::select_group && number <= 64 &&
        std::max(number, instruction.last) >= 64) {
      edges_.insert("guessed entry");
    }
    note(operation == Operation::range, "range");
    note(operation == Operation::clear_references, "references cleared");
    note(operation == Operation::indexed && instruction.storage == Storage::ephemeral,
         "ephemeral toggle");
    note(instruction.number.padding > 0, "padded integer");
    if (instruction.storage != Storage::never_indexed) return;
    note(!names_by_index, "never-indexed new name");
    note(names_by_index && number < state.dynamic_index(0), "never-indexed static name");
    note(names_by_index && number >= state.dynamic_index(0), "never-indexed dynamic name");
  }

  void count_literal(const Instruction& literal) {
    note(literal.type == ValueType::number, "number");
    note(literal.type == ValueType::timestamp, "timestamp");
    note(literal.type == ValueType::binary, "binary");
    note(literal.values.size() == 32, "32 instances");
    if (literal.name && literal.name->octets.size() > 100) {
      note_number("name length", literal.name->octets.size());
    }
    for (const Text& value : literal.values) {
      if (value.huffman) count_huffman(value.octets);
      if (!value.huffman && value.octets.size() > 100)
        note_number("raw length", value.octets.size());
    }
  }

  void count_huffman(const std::string& octets) {
    std::size_t bits = 0;
    for (const char octet : octets) {
      const unsigned length =
          format_.tables().request_code[static_cast<unsigned char>(octet)].length;
      if (length >= 28) note_number("long code at bit", bits % 8);
      bits += length;
    }
    note_number("Huffman length", (bits + 7) / 8);
    note(bits > 8 * octets.size(), "Huffman longer than raw");
    note(octets.size() > 100 && bits == 5 * octets.size(), "Huffman of five bits an octet");
  }

  void count_events(const model::ParsedBlock& block, const model::Outcome& outcome) {
    const model::Event* previous = nullptr;
    for (const model::Event& event : outcome.events) {
      connection_.evicted |= event.kind == Kind::evicted;
      note(event.kind == Kind::too_large, "oversize entry");
      note(event.kind == Kind::unreferenced, "reference removed");
      if (event.kind == Kind::inserted && previous != nullptr && previous->kind == Kind::evicted &&
          previous->field.name == event.field.name) {
        for (const model::ParsedInstruction& parsed : block.instructions) {
          note(parsed.offset == event.offset && parsed.instruction.number.value == 62,
               "name of an evicted entry");
        }
      }
      previous = &event;
    }
  }

  void count_cuts(const Case& each, const model::Outcome& outcome) {
    if (each.cuts.empty()) return;
    for (const model::Span& span : outcome.spans) {
      const auto cut = std::upper_bound(each.cuts.begin(), each.cuts.end(), span.offset);
      note(cut != each.cuts.end() && *cut < span.offset + span.length,
           span.text ? "cut in a string" : "cut in an integer");
    }
  }

  void count_table(const model::State& state, bool evicted_before) {
    const std::size_t count = state.entry_count();
    note(count > 1 && state.table_size() == state.maximum_size(), "table full");
    note(count > 1 && *state.entry(state.dynamic_index(0)) == *state.entry(state.dynamic_index(1)),
         "duplicate entry");
    note(count == 128, "128 entries");
    note(count >= 200, "200 entries");
    note(count >= 1024, "1024 entries");
    // A ring buffer then has to grow while it is wrapped.
    const std::size_t most = connection_.most_entries;
    note(evicted_before && most <= 16 && count > 16, "grows past 16 entries after evictions");
    note(evicted_before && most <= 64 && count > 64, "grows past 64 entries after evictions");
    connection_.most_entries = std::max(most, count);
  }

  const model::Format& format_;
  std::unordered_set<std::string> edges_;
  std::string prefix_;
  Connection connection_;
};

}  // namespace hpackcheck
