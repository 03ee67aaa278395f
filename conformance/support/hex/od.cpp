// What od prints when it is not asked for hex: words in octal, or with -c characters.
#include <algorithm>
#include <charconv>

#include "conformance/support/hex/hex.hpp"
#include "conformance/support/lines.hpp"

namespace hpackcheck {
namespace {

constexpr std::size_t kOffsetDigits = 7;
constexpr std::size_t kOctetsInRow = 16;

std::optional<unsigned> octal(std::string_view digits, std::size_t count, unsigned largest) {
  unsigned number = 0;
  const char* end = digits.data() + digits.size();
  if (digits.size() != count || std::from_chars(digits.data(), end, number, 8).ptr != end)
    return std::nullopt;
  return number <= largest ? std::optional(number) : std::nullopt;
}

// Each cell has four columns. A row that has lost its last blanks gets them back.
std::optional<std::string> read_characters(std::string_view row) {
  constexpr std::string_view kLetters = "0abtnvfr";
  constexpr std::string_view kControls("\0\a\b\t\n\v\f\r", 8);
  std::string octets;
  for (std::size_t at = 0; at < row.size(); at += 4) {
    const std::string_view cell = trimmed(row.substr(at, 4));
    if (row[at] != ' ') return std::nullopt;
    if (cell.size() <= 1) {
      octets += cell.empty() ? ' ' : cell[0];
    } else if (cell.size() == 2 && cell[0] == '\\' && kLetters.find(cell[1]) != kNowhere) {
      octets += kControls[kLetters.find(cell[1])];
    } else if (const auto number = octal(cell, 3, 0xff)) {
      octets += static_cast<char>(*number);
    } else {
      return std::nullopt;
    }
  }
  return octets.append(kOctetsInRow - std::min(kOctetsInRow, octets.size()), ' ');
}

// As a little-endian machine prints them.
std::optional<std::string> read_words(std::string_view row) {
  std::string octets;
  for (row = trimmed(row); !row.empty();) {
    const auto word = octal(take_until(row, ' '), 6, 0xffff);
    if (!word) return std::nullopt;
    octets += {static_cast<char>(*word & 0xff), static_cast<char>(*word >> 8)};
  }
  return octets;
}

}  // namespace

std::optional<std::string> read_od_dump(std::string_view text) {
  std::string octets;
  for (text = without_leading(text, "\n"); !text.empty();) {
    const std::string_view line = take_line(text);
    const auto offset = octal(line.substr(0, kOffsetDigits), kOffsetDigits, UINT32_MAX);
    if (!offset || *offset > octets.size() || octets.size() - *offset >= kOctetsInRow)
      return std::nullopt;
    const std::string_view row = line.substr(kOffsetDigits);
    // The last line has the length, and nothing else does.
    if (without_leading(text, " \n").empty())
      return trimmed(row).empty() && *offset > 0 ? std::optional(octets.substr(0, *offset))
                                                 : std::nullopt;
    std::optional<std::string> more = trimmed(row).empty() ? std::nullopt : read_words(row);
    if (!more) more = read_characters(row);
    if (!more || *offset != octets.size()) return std::nullopt;
    octets += *more;
  }
  return std::nullopt;
}

}  // namespace hpackcheck
