// One vocabulary for what a block says in any format, so that generators, shrinkers and mutators
// need not know which format they work on. docs/stories.md maps it to each document's own words.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "conformance/story/field.hpp"

namespace hpackcheck {

struct Integer {
  std::uint64_t value = 0;  // 2^64-1 also stands for anything larger.
  // Redundant continuation octets. A value that fits its prefix has no room for any.
  std::uint32_t padding = 0;
  // If not empty, written in place of the continuation octets, after a prefix of all ones.
  std::string verbatim{};

  bool operator==(const Integer&) const = default;
};

struct Text {
  std::string octets{};
  bool huffman = false;  // Ignored where the format leaves no choice.
  // If set, written in place of the encoded octets: this is how bad padding is spelt.
  std::optional<std::string> verbatim{};
  // If set, written in place of the true length in its shortest form.
  std::optional<Integer> length{};

  bool operator==(const Text&) const = default;
};

enum class Operation : std::uint8_t {
  indexed,           // Refers to the entry `number`: emits it, or toggles it.
  range,             // The same for each of `number` to `last`, inclusive.
  literal,           // Carries a value, under `name` or else the name of the entry `number`.
  size_update,       // Makes `number` the table's maximum size.
  clear_references,  // Empties the reference set.
  select_group,      // Opens a block that works on the header group `number`.
};

enum class Storage : std::uint8_t {
  stored,         // Incremental indexing, or the stateful form.
  ephemeral,      // Without indexing, or the ephemeral form.
  never_indexed,  // RFC 7541, section 6.2.3.
};

struct Instruction {
  Operation operation = Operation::indexed;
  // Indexed and range instructions are `stored` unless the format has an ephemeral form of them.
  Storage storage = Storage::stored;
  // An index is the entry's own, even where the wire carries a name's index plus one.
  Integer number{};
  std::uint64_t last = 0;
  std::optional<Text> name{};
  ValueType type = ValueType::unstated;
  std::vector<Text> values{};      // One, unless the format has multi-instance values.
  std::vector<Integer> numbers{};  // In place of `values`: numbers, or milliseconds.
  // Opens a new run or group even though the one before it has the same opcode and has room.
  bool starts_run = false;

  bool operator==(const Instruction&) const = default;
};

using Instructions = std::vector<Instruction>;

inline bool stores_a_literal(const Instruction& instruction) {
  return instruction.operation == Operation::literal && instruction.storage == Storage::stored;
}

inline Instruction size_update(std::uint64_t size) {
  return {.operation = Operation::size_update, .number = {size}};
}

inline bool is_size_update(const Instruction& instruction) {
  return instruction.operation == Operation::size_update;
}

inline bool has_index(const Instruction& instruction) {
  return instruction.operation == Operation::indexed || instruction.operation == Operation::range ||
         (instruction.operation == Operation::literal && !instruction.name);
}

}  // namespace hpackcheck
