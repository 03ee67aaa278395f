// Reads and writes the header-block of "Wire Format".
#pragma once

#include "conformance/model/cursor.hpp"

namespace hpackcheck::model::bohe09 {

// `what` names the thing being read, in case the block ends first.
std::optional<std::string_view> read_octets(Cursor& cursor, std::uint64_t length, const char* what);
std::optional<unsigned> read_octet(Cursor& cursor, const char* what);
// "Header Values". Fills in the literal's type, and its values or numbers.
bool read_value(Cursor& cursor, Instruction& literal);
void read_header_block(Cursor& cursor);

// Nothing if the wire has no way to say an instruction, or they take no group or too many.
// An ephemeral index or range is written with the third bit of its prefix set, which is an error.
std::optional<std::string> write_header_block(const Instructions& instructions,
                                              const HuffmanTable& code);

}  // namespace hpackcheck::model::bohe09
