// Reads the header-block of section 6.
#include <array>

#include "conformance/model/delta03/header_block.hpp"

namespace hpackcheck::model::delta03 {
namespace {

constexpr std::array<const char*, kLastOpcode + 1> kOpcodeMeanings = {
    "stoggl: toggle entries in the group",
    "etoggl: toggle entries for this block",
    "strang: toggle ranges in the group",
    "etrang: toggle ranges for this block",
    "sclone: new values under known keys, stored",
    "eclone: new values under known keys, not stored",
    "skvsto: new keys and values, stored",
    "ekvsto: new keys and values, not stored"};

// In network byte order.
std::optional<unsigned> read_uint(Cursor& cursor, std::size_t length, const char* what) {
  if (cursor.remaining() < length) {
    const bool begun = !cursor.take(cursor.remaining()).empty();
    cursor.add_span(std::string(what) + ", cut short");
    cursor.fail({"truncated", cursor.offset(), "6",
                 std::string(begun ? "the block ends inside " : "the block ends before ") + what});
    return std::nullopt;
  }
  unsigned value = 0;
  for (; length > 0; --length) value = value << 8U | cursor.take_octet();
  return value;
}

bool read_lru_idx(Cursor& cursor, const char* role, std::uint64_t& index) {
  const auto value = read_uint(cursor, 2, "an index");
  if (!value) return false;
  index = *value;
  if (cursor.annotating()) cursor.add_span(role + std::to_string(index));
  return true;
}

// No length is declared, so a string passes the limit before its ending is seen.
void take_string(Cursor& cursor, const std::string& role, std::size_t encoded,
                 std::size_t decoded) {
  const std::uint64_t limit = cursor.limits().string_length;
  if (encoded > kUndisputedLength) cursor.allow_rejection_of_length(kLongStringReason);
  if (decoded > limit) {
    cursor.object({"string-too-long", cursor.offset(), "7",
                   "a " + role + " decodes to " + std::to_string(decoded) +
                       " octets, above the limit of " + std::to_string(limit)});
  }
  cursor.take(encoded);
}

// Section 7, and padding-to-nearest-byte-boundary of section 6.
bool read_string(Cursor& cursor, const std::string& role, Text& text) {
  BitReader bits(cursor.rest());
  HuffmanCode::Result next = cursor.code().read_symbol(bits);
  while (next.status == HuffmanCode::Status::symbol && next.symbol < kEof) {
    text.octets.push_back(static_cast<char>(next.symbol));
    next = cursor.code().read_symbol(bits);
  }
  take_string(cursor, role, (bits.position() + 7) / 8, text.octets.size());

  if (next.status == HuffmanCode::Status::out_of_bits) {
    cursor.fail({"truncated", cursor.offset(), "6", "the block ends before the EOF of a " + role});
  } else if (next.status == HuffmanCode::Status::unassigned || next.symbol != kEof) {
    cursor.fail({"huffman-padding-invalid", cursor.offset() - 1, "7",
                 "a " + role + " holds bits that are the code of no octet"});
  } else if (bits.read_bits(static_cast<unsigned>(bits.remaining() % 8)) != 0) {
    cursor.fail({"huffman-padding-invalid", cursor.offset() - 1, "6",
                 "the padding after the EOF of a " + role + " is not zero"});
  }
  const bool sound = !cursor.findings().fault;
  cursor.add_span(sound ? role : role + ", as far as it can be read", text.octets);
  return sound;
}

bool read_field(Cursor& cursor, Family family, Instruction& instruction) {
  switch (family) {
    case Family::toggl:
      instruction.operation = Operation::indexed;
      return read_lru_idx(cursor, "index ", instruction.number.value);
    case Family::trang:  // The examples send the high index first (docs/formats.md).
      instruction.operation = Operation::range;
      return read_lru_idx(cursor, "range, high index ", instruction.last) &&
             read_lru_idx(cursor, "range, low index ", instruction.number.value);
    case Family::clone:
      instruction.operation = Operation::literal;
      return read_lru_idx(cursor, "key of index ", instruction.number.value) &&
             read_string(cursor, "value", instruction.values.emplace_back());
    case Family::kvsto:
      instruction.operation = Operation::literal;
      return read_string(cursor, "key", instruction.name.emplace(Text{})) &&
             read_string(cursor, "value", instruction.values.emplace_back());
  }
  return false;
}

// The cursor is not at the end.
std::optional<Opcode> read_opcode(Cursor& cursor) {
  const unsigned octet = cursor.take_octet();
  if (octet > kLastOpcode) {
    cursor.add_span("unknown opcode " + std::to_string(octet));
    cursor.fail({"unknown-opcode", cursor.offset() - 1, "6",
                 "opcode " + std::to_string(octet) + " is above 7, the last"});
    return std::nullopt;
  }
  cursor.add_span(kOpcodeMeanings[octet]);
  return Opcode::from_octet(octet);
}

// `unfilled_run` is the last run's opcode, if that had room for more.
bool read_run(Cursor& cursor, std::optional<Opcode>& unfilled_run) {
  const auto opcode = read_opcode(cursor);
  if (!opcode) return false;
  const auto count_octet = read_uint(cursor, 1, "a run's count");
  if (!count_octet) return false;
  const std::size_t count = *count_octet + 1;  // Section 10: 0 means one field.
  if (cursor.annotating()) cursor.add_span(count_of(count, "field"));
  for (std::size_t field = 0; field < count; ++field) {
    Instruction instruction{.storage = opcode->ephemeral ? Storage::ephemeral : Storage::stored,
                            .starts_run = field == 0 && opcode == unfilled_run};
    if (!read_field(cursor, opcode->family, instruction)) return false;
    cursor.add_instruction(std::move(instruction));
  }
  unfilled_run = count < kMostFieldsInRun ? opcode : std::nullopt;
  return true;
}

}  // namespace

// Runs may come in any order (docs/formats.md).
void read_header_block(Cursor& cursor) {
  const auto id = read_uint(cursor, 1, "the group id");
  if (!id) return;
  if (cursor.annotating()) cursor.add_span("header group " + std::to_string(*id));
  cursor.add_instruction({.operation = Operation::select_group, .number = {*id}});
  std::optional<Opcode> unfilled_run;
  while (!cursor.at_end()) {
    if (!read_run(cursor, unfilled_run)) return;
  }
}

}  // namespace hpackcheck::model::delta03
