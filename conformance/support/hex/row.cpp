#include "conformance/support/hex/row.hpp"

#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "conformance/support/hex/hex.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

constexpr std::string_view kHexDigits = "0123456789abcdefABCDEF";
constexpr std::string_view kSeparators = " \t\r:,";
constexpr std::string_view kWordEnds = " \t\r:,|#/";
// No tool prints rows this long, and the bound keeps the search for a text column linear.
constexpr std::size_t kLongestRow = 256;

bool consume(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

std::string_view skip(std::string_view& text, std::string_view unwanted) {
  const std::string_view all = text;
  text = without_leading(text, unwanted);
  return all.substr(0, all.size() - text.size());
}

std::string_view take_word(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(kWordEnds, 1));
  text.remove_prefix(word.size());
  return word;
}

bool is_wide(std::string_view gap) { return gap.size() > 1 || gap == "\t"; }
bool is_over(std::string_view rest) { return rest.empty() || is_hex_comment(rest); }

// "8286", "0x8286" or "\x82\x86". In "\x82ab" the "ab" may be letters, so that is no word.
std::optional<std::string> word_octets(std::string_view word) {
  if (word.starts_with("\\x")) {
    std::string digits;
    while (word.size() >= 4 && consume(word, "\\x")) {
      digits += word.substr(0, 2);
      word.remove_prefix(2);
    }
    return word.empty() ? from_hex(digits) : std::nullopt;
  }
  if (!consume(word, "0x")) consume(word, "0X");
  return word.empty() ? std::nullopt : from_hex(word);
}

std::string word_problem(std::string_view word) {
  if (word == "*") return "\"*\" stands for lines that the dump left out; dump again with -v";
  std::string_view digits = word;
  if (!consume(digits, "0x")) consume(digits, "0X");
  if (!digits.empty() && without_leading(digits, kHexDigits).empty()) {
    return fmt::format("\"{}\" has an odd number of hex digits", abridged(word));
  }
  return fmt::format("\"{}\" is not hex", abridged(word));
}

bool could_be_octets(std::string_view text) {
  bool any = false;
  for (skip(text, " \t:,|"); !is_over(text); skip(text, " \t:,|")) {
    if (!word_octets(take_word(text))) return false;
    any = true;
  }
  return any;
}

// Spaces do not count: tools pad and split the column, and editors trim it.
bool consume_picture(std::string_view& text, std::string_view octets, bool space_is_dot) {
  for (const char octet : octets) {
    if (octet == ' ' && !space_is_dot) continue;
    skip(text, " ");
    const bool graphic = octet > ' ' && octet <= '~';
    const bool shown =
        graphic ? consume(text, {&octet, 1}) : consume(text, ".") || consume(text, "\u00b7");
    if (!shown) return false;
  }
  return true;
}

bool is_text_column(std::string_view text, std::string_view octets) {
  struct Frame {
    std::string_view open, close;
  };
  if (octets.empty() || octets.size() > kLongestRow) return false;
  for (const Frame frame : {Frame{"", ""}, {"|", ""}, {"|", "|"}, {">", "<"}}) {
    for (const bool space_is_dot : {false, true}) {
      std::string_view rest = text;
      if (!consume(rest, frame.open) || !consume_picture(rest, octets, space_is_dot)) continue;
      skip(rest, kBlanks);
      if (consume(rest, frame.close) && is_over(without_leading(rest, kBlanks))) return true;
    }
  }
  return false;
}

HexRow unreadable(std::string problem) { return {.problem = std::move(problem)}; }

HexRow octets_or_text(std::string_view text) {
  return unreadable(fmt::format(
      "\"{}\" could be octets or a text column; remove it, or join it to the octets before it",
      abridged(text)));
}

}  // namespace

bool is_hex_comment(std::string_view text) {
  return text.starts_with('#') || text.starts_with("//");
}

std::optional<Offset> read_offset(std::string_view line) {
  consume(line, "0x");
  const std::string_view digits = skip(line, kHexDigits);
  Offset offset{.digits = digits.size(), .colon = consume(line, ":")};
  const std::string_view gap = skip(line, kBlanks);
  if (digits.size() < 4 || digits.size() > 16 || (gap.empty() && !line.empty())) return {};
  // od counts in octal unless told otherwise, and then prints seven digits.
  const int base = digits.size() == 7 ? 8 : 16;
  std::from_chars(digits.data(), digits.data() + digits.size(), offset.value, base);
  offset.wide_gap = is_wide(gap);
  offset.rest = line;
  return offset;
}

bool stands_apart(const Offset& offset) {
  std::string_view rest = offset.rest;
  const std::size_t first = skip(rest, kHexDigits).size();
  skip(rest, kBlanks);
  const std::size_t second = skip(rest, kHexDigits).size();
  if (first == 0) return false;
  if (offset.colon) return true;
  if (first >= offset.digits) return false;
  const bool round = offset.value % 16 == 0;
  const bool padded = offset.value >> 4 * (offset.digits - 2) == 0;
  if (offset.wide_gap) return round || padded;
  // "0000 00" is three octets in groups of two.
  return round && padded && (offset.digits > 4 || second > 0);
}

HexRow read_plain_row(std::string_view line) {
  HexRow row;
  for (auto gap = skip(line, kSeparators); !is_over(line); gap = skip(line, kSeparators)) {
    const bool bar = line.starts_with('|');
    row.has_text = (bar || is_wide(gap)) && is_text_column(line, row.octets);
    // After a bar comes a picture of the octets or, as in RFC 7541, any remark on them.
    if (bar) return row.has_text || !could_be_octets(line) ? row : octets_or_text(line);
    if (row.has_text) return could_be_octets(line) ? octets_or_text(line) : row;
    const std::string_view word = take_word(line);
    const auto octets = word_octets(word);
    if (!octets) return unreadable(word_problem(word));
    row.octets += *octets;
  }
  return row;
}

HexRow read_dump_row(std::string_view rest) {
  HexRow row;
  for (std::string_view gap; !rest.empty(); gap = skip(rest, kBlanks)) {
    if (is_text_column(rest, row.octets)) {
      row.has_text = is_wide(gap) || !could_be_octets(rest);
      if (row.has_text) break;
      row.doubtful = true;
    }
    if (is_hex_comment(rest)) break;
    const std::string_view column = rest;
    const std::string_view word = take_word(rest);
    const auto octets = word_octets(word);
    // The only wide gap among the octets is the one between runs of eight.
    const bool midway = gap == "  " && row.octets.size() % 8 == 0 && word.size() == 2;
    if ((is_wide(gap) && !(midway && !row.grouped)) || word.starts_with('|')) {
      return unreadable(fmt::format(
          "the text column \"{}\" does not agree with the octets before it", abridged(column)));
    }
    if (!octets) return unreadable(word_problem(word));
    row.grouped |= octets->size() > 1;
    row.octets += *octets;
  }
  return row;
}

HexRow read_swapped_row(std::string_view rest) {
  HexRow row;
  for (std::size_t width = 0; !rest.empty() && !(row.has_text = is_text_column(rest, row.octets));
       skip(rest, kBlanks)) {
    const auto octets = from_hex(take_word(rest));
    // Only the last word may be short.
    if (!octets || (width > 0 && (octets->size() > width || row.octets.size() % width != 0)))
      return unreadable("this is no row of xxd -e");
    width = std::max(width, octets->size());
    row.octets.append(octets->rbegin(), octets->rend());
    if (octets->size() < width && rest.empty()) return unreadable("xxd -e has a text column");
  }
  return row;
}

}  // namespace hpackcheck
