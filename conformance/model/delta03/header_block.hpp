// The header-block of section 6: its terminals, and how to read and write one.
#pragma once

#include "conformance/model/cursor.hpp"

namespace hpackcheck::model::delta03 {

// Section 6 lists kvsto before clone; the examples have them this way round (docs/formats.md).
enum class Family : unsigned { toggl, trang, clone, kvsto };

// Each family has a state-modifying opcode, then an ephemeral one (section 8).
struct Opcode {
  Family family = Family::toggl;
  bool ephemeral = false;

  static Opcode from_octet(unsigned octet) { return {Family{octet / 2}, octet % 2 == 1}; }
  unsigned octet() const { return static_cast<unsigned>(family) * 2 + (ephemeral ? 1 : 0); }

  bool operator==(const Opcode&) const = default;
};

inline constexpr unsigned kLastOpcode = 7;

// Section 10: the count octet is one less than the number of fields.
inline constexpr std::size_t kMostFieldsInRun = 256;

// Section 7: a string is its Huffman codes, the code of EOF, and zeros up to a whole octet.
inline constexpr std::uint32_t kEof = 256;

void read_header_block(Cursor& cursor);

// Section 10, SerializeInstructions, but in the order given. The first instruction, and no other,
// must select a group. Nothing if the wire has no way to say one of them.
std::optional<std::string> serialize_instructions(const Instructions& instructions,
                                                  const HuffmanTable& code);

}  // namespace hpackcheck::model::delta03
