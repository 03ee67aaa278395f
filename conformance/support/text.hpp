// Text as editors save it, and octets as terminals may show them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hpackcheck {

bool is_utf8(std::string_view octets);

// Turns UTF-8 or UTF-16, with or without a byte-order mark, into UTF-8 without one, with every
// line ending in LF. Anything else throws InputError, which names `source` and the line.
std::string decode_text(std::string octets, std::string_view source);

// One line of valid UTF-8 that no terminal acts on. Control characters (C0, DEL, C1, and those
// that reorder text) and invalid UTF-8 become \xNN for each octet; a backslash is doubled.
std::string escaped(std::string_view octets);
// The inverse of `escaped`. Nothing if a backslash neither starts \xNN nor is doubled.
std::optional<std::string> unescaped(std::string_view text);
// `escaped` for a long string: its start, then "... (N octets)".
std::string abridged(std::string_view octets, std::size_t longest = 80);

// Another program's output, each line abridged.
std::vector<std::string> printable_lines(std::string_view output);

// The end of that output, and the same as lines to add to a message.
std::string last_lines(std::string output);
std::string shown_as_stderr(std::string_view output);

// Only ASCII letters change.
std::string lowered(std::string_view text);

// One word for a POSIX shell, quoted only if it needs to be.
std::string shell_quoted(std::string_view word);

// "13,419"
std::string grouped(std::uint64_t number);
// "1 story", "13,419 stories"
std::string counted(std::uint64_t count, std::string_view one, std::string_view several);

}  // namespace hpackcheck
