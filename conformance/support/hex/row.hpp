// One line of pasted hex, taken apart into offset, octets and text column.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hpackcheck {

bool is_hex_comment(std::string_view text);

// The first word of a line, if it could be an offset.
struct Offset {
  std::uint64_t value = 0;
  std::size_t digits = 0;
  bool colon = false;
  bool wide_gap = false;  // More than one space follows it.
  std::string_view rest{};
};

std::optional<Offset> read_offset(std::string_view line);
// Whether the line is laid out so much like a dump's that the offset cannot be taken for data.
bool stands_apart(const Offset& offset);

struct HexRow {
  std::string octets{};
  std::string problem{};  // If not empty, why the line cannot be read this way.
  bool has_text = false;  // A text column follows the octets, and agrees with them.
  bool grouped = false;   // Some word holds more than one octet.
  // The last words were taken as octets, but would also do as the text column of the others.
  bool doubtful = false;
};

// A line that has no offset.
HexRow read_plain_row(std::string_view line);
// What follows the offset in a line of a dump.
HexRow read_dump_row(std::string_view rest);
// The same for `xxd -e`, whose words are little-endian.
HexRow read_swapped_row(std::string_view rest);

}  // namespace hpackcheck
