// Writes the header-block of section 6.
#include "conformance/model/delta03/header_block.hpp"

namespace hpackcheck::model::delta03 {
namespace {

// Each write_ function returns false if the wire has no way to say what it is given.

std::optional<Opcode> opcode_of(const Instruction& instruction) {
  if (instruction.storage == Storage::never_indexed) return std::nullopt;
  const bool ephemeral = instruction.storage == Storage::ephemeral;
  switch (instruction.operation) {
    case Operation::indexed:
      return Opcode{Family::toggl, ephemeral};
    case Operation::range:
      return Opcode{Family::trang, ephemeral};
    case Operation::literal:
      return Opcode{instruction.name ? Family::kvsto : Family::clone, ephemeral};
    default:
      return std::nullopt;
  }
}

// In network byte order. A fixed width leaves no room for padding.
bool write_uint(const Integer& integer, unsigned length, std::string& wire) {
  if (integer.value >> (8 * length) != 0 || integer.padding > 0 || !integer.verbatim.empty()) {
    return false;
  }
  while (length-- > 0) wire.push_back(static_cast<char>(integer.value >> (8 * length)));
  return true;
}

bool write_lru_idx(const Integer& index, std::string& wire) { return write_uint(index, 2, wire); }

// Section 7.
std::optional<std::string> encode_string(std::string_view octets, const HuffmanTable& code) {
  BitWriter bits;
  if (!bits.write_octets(code, octets) || !bits.write_symbol(code, kEof)) return std::nullopt;
  return bits.octets();
}

bool write_string(const Text& text, const HuffmanTable& code, std::string& wire) {
  if (text.length) return false;
  const auto encoded = text.verbatim ? text.verbatim : encode_string(text.octets, code);
  if (encoded) wire += *encoded;
  return encoded.has_value();
}

bool write_value(const Instruction& literal, const HuffmanTable& code, std::string& wire) {
  const bool untyped = literal.type == ValueType::unstated || literal.type == ValueType::text;
  return untyped && literal.numbers.empty() && literal.values.size() == 1 &&
         write_string(literal.values.front(), code, wire);
}

bool write_field(const Instruction& instruction, const HuffmanTable& code, std::string& wire) {
  if (instruction.operation == Operation::indexed) return write_lru_idx(instruction.number, wire);
  if (instruction.operation == Operation::range) {
    return write_lru_idx({instruction.last}, wire) && write_lru_idx(instruction.number, wire);
  }
  const bool key_written = instruction.name ? write_string(*instruction.name, code, wire)
                                            : write_lru_idx(instruction.number, wire);
  return key_written && write_value(instruction, code, wire);
}

bool write_group_id(const Instruction& instruction, std::string& wire) {
  return instruction.operation == Operation::select_group &&
         write_uint(instruction.number, 1, wire);
}

}  // namespace

std::optional<std::string> serialize_instructions(const Instructions& instructions,
                                                  const HuffmanTable& code) {
  std::string wire;
  if (instructions.empty() || !write_group_id(instructions.front(), wire)) return std::nullopt;

  Opcode run_opcode;
  std::size_t run_fields = kMostFieldsInRun;  // So that the first field opens a run.
  std::size_t count_offset = 0;
  for (auto next = instructions.begin() + 1; next != instructions.end(); ++next) {
    const auto opcode = opcode_of(*next);
    if (!opcode) return std::nullopt;
    if (next->starts_run || *opcode != run_opcode || run_fields == kMostFieldsInRun) {
      run_opcode = *opcode;
      run_fields = 0;
      wire.push_back(static_cast<char>(opcode->octet()));
      count_offset = wire.size();
      wire.push_back('\0');
    }
    wire[count_offset] = static_cast<char>(run_fields++);
    if (!write_field(*next, code, wire)) return std::nullopt;
  }
  return wire;
}

}  // namespace hpackcheck::model::delta03
