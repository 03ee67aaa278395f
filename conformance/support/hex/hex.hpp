// Octets in hex: strictly for programs, and as people paste them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hpackcheck {

// Lower case, with nothing between the octets.
std::string to_hex(std::string_view octets);
void append_hex(std::string& text, std::string_view octets);
// Pairs of digits in either case, and nothing else.
std::optional<std::string> from_hex(std::string_view digits);

// Pasted hex (docs/evidence.md). Both throw InputError, which names `source` and the line, counted
// from `first_line`.
std::string read_hex_block(std::string_view text, std::string_view source,
                           std::size_t first_line = 1);
// A blank line ends a block; a plain line break does not, and `joins_lines` is set if there is one
// outside a dump.
std::vector<std::string> read_hex_blocks(std::string_view text, std::string_view source,
                                         bool* joins_lines = nullptr);

// Plain `od` and `od -c`. Nothing if the text is neither.
std::optional<std::string> read_od_dump(std::string_view text);

}  // namespace hpackcheck
