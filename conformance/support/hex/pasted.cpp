// Decides whether pasted lines are plain hex or a dump with offsets (docs/evidence.md).
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/support/hex/hex.hpp"
#include "conformance/support/hex/row.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"

namespace hpackcheck {
namespace {

// The outcome of reading the lines in one of the two ways.
struct Reading {
  std::string octets{};
  std::string problem{};
  std::size_t line = 0;    // Of the problem.
  bool confirmed = false;  // A second offset or a text column bears this way out.
  bool is_dump = false;
};

Reading failure(const Line& line, std::string problem) {
  return {.problem = std::move(problem), .line = line.number};
}

Reading read_plain(const Paragraph& lines) {
  Reading reading;
  for (const Line& line : lines) {
    const auto offset = read_offset(line.text);
    if (offset && (offset->colon || offset->wide_gap) && stands_apart(*offset)) {
      return failure(line, "this line seems to start with an offset, but the first one does not");
    }
    const HexRow row = read_plain_row(line.text);
    if (!row.problem.empty()) return failure(line, row.problem);
    reading.confirmed |= row.has_text;
    reading.octets += row.octets;
  }
  return reading;
}

// hexdump and od put "*" for rows that repeat the one before.
bool repeat_row(std::string& octets, std::size_t row, std::uint64_t until) {
  constexpr std::uint64_t kMostRepeated = std::uint64_t{1} << 20;
  if (row == 0 || until <= octets.size() || until > kMostRepeated ||
      (until - octets.size()) % row != 0)
    return false;
  const std::string last = octets.substr(octets.size() - row);
  while (octets.size() < until) octets += last;
  return true;
}

using RowReader = HexRow (*)(std::string_view rest);

Reading read_dump(const Paragraph& lines, const Offset& first, RowReader read_row) {
  Reading reading{.confirmed = lines.size() > 1, .is_dump = true};
  std::size_t last_row = 0;
  bool repeats = false;
  for (const Line& line : lines) {
    if (line.text == "*" && &line != &lines.back()) {
      repeats = true;
      continue;
    }
    if (line.text == "*") return failure(line, read_plain_row(line.text).problem);
    const auto offset = read_offset(line.text);
    if (!offset) return failure(line, "this line of the dump has no offset");
    if (std::exchange(repeats, false)
            ? !repeat_row(reading.octets, last_row, offset->value - first.value)
            : offset->value != first.value + reading.octets.size()) {
      return failure(line, fmt::format("the offset does not follow from the {} octets before it: a "
                                       "line is missing, or a blank line between two dumps",
                                       reading.octets.size()));
    }
    const HexRow row = read_row(offset->rest);
    if (!row.problem.empty()) return failure(line, row.problem);
    if (row.doubtful && !row.has_text && &line == &lines.back()) {
      return failure(line, "the end of the line could be octets or a text column");
    }
    if (row.grouped && !row.has_text && !first.colon && first.digits > 4) {
      return failure(line,
                     "hexdump and od swap the octets of such words; use hexdump -C, od -tx1 or "
                     "xxd, or if the first word is no offset, join it to the next");
    }
    reading.confirmed |= row.has_text;
    reading.octets += row.octets;
    last_row = row.octets.size();
  }
  return reading;
}

// `xxd -e` prints words of four octets in reverse, and puts a short last one to the right.
Reading read_dump(const Paragraph& lines, const Offset& first) {
  Reading straight = read_dump(lines, first, read_dump_row);
  const bool is_indented = lines.front().text.find(":  ") == first.digits;
  if (!first.colon || first.digits < 7 || (first.rest.find(' ') <= 4 && !is_indented))
    return straight;
  Reading swapped = read_dump(lines, first, read_swapped_row);
  if (!swapped.problem.empty() || (straight.problem.empty() && swapped.octets == straight.octets))
    return straight;
  if (!straight.problem.empty() || (is_indented && swapped.octets.size() < 4)) return swapped;
  return failure(lines.front(),
                 "xxd -e swaps the octets of such words, and nothing tells whether it has; use "
                 "xxd without -e or -g");
}

bool opens_dump(const Line& line) {
  const auto offset = read_offset(line.text);
  return offset && offset->value == 0 && (offset->colon || offset->wide_gap) &&
         stands_apart(*offset);
}

Reading read_either_way(const Paragraph& lines) {
  const auto first = read_offset(lines.front().text);
  if (!first || first->rest.empty()) return read_plain(lines);

  Reading dump = read_dump(lines, *first);
  if (stands_apart(*first)) {
    if (!dump.problem.empty() || dump.confirmed || opens_dump(lines.front())) return dump;
  } else {
    Reading plain = read_plain(lines);
    if (plain.confirmed || !dump.confirmed) return plain;
    if (!plain.problem.empty()) return dump;
  }
  return failure(lines.front(),
                 "the first word could be an offset or octets; remove it, or join it to the next");
}

Reading read_lines(const Paragraph& lines, std::string_view source) {
  Reading reading = read_either_way(lines);
  if (!reading.problem.empty()) throw InputError(source, reading.line, reading.problem);
  return reading;
}

// Web pages align their dumps with no-break spaces.
std::string with_plain_spaces(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00a0";
  std::string plain;
  for (std::size_t at = 0; (at = text.find(kNoBreakSpace)) != std::string_view::npos;) {
    plain.append(text.substr(0, at)) += ' ';
    text.remove_prefix(at + kNoBreakSpace.size());
  }
  return plain.append(text);
}

}  // namespace

std::string read_hex_block(std::string_view text, std::string_view source, std::size_t first_line) {
  if (auto octets = from_hex(text)) return std::move(*octets);
  const std::string plain = with_plain_spaces(text);
  Paragraph lines;
  for (const Paragraph& paragraph : split_paragraphs(plain, first_line, is_hex_comment)) {
    lines.insert(lines.end(), paragraph.begin(), paragraph.end());
  }
  return lines.empty() ? std::string() : read_lines(lines, source).octets;
}

std::vector<std::string> read_hex_blocks(std::string_view text, std::string_view source,
                                         bool* joins_lines) {
  const std::string plain = with_plain_spaces(text);
  std::vector<std::string> blocks;
  for_each_paragraph(plain, 1, is_hex_comment, [&](const Paragraph& lines) {
    // Dumps may follow each other without a blank line.
    const bool has_dumps = opens_dump(lines.front());
    for (auto start = lines.begin(), end = start; start != lines.end(); start = end) {
      end = has_dumps ? std::find_if(start + 1, lines.end(), opens_dump) : lines.end();
      Reading reading = read_lines({start, end}, source);
      if (joins_lines != nullptr) *joins_lines |= end - start > 1 && !reading.is_dump;
      blocks.push_back(std::move(reading.octets));
    }
  });
  return blocks;
}

}  // namespace hpackcheck
