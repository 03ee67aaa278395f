#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/revisions/spec/read/tables.hpp"

namespace hpackcheck::spec {
namespace {

constexpr std::uint32_t kLargestSymbol = 999;

bool take_length(Scanner& words, HuffmanRow& row) {
  if (!words.take("[")) return false;
  const auto length = words.number();
  if (length) row.lengths.push_back(*length);
  return length && words.take("]");
}

// 'a' ( 97)  |00011  [5]  3  [5], with or without the label, the bars and the first length.
std::optional<HuffmanRow> read_row(const SourceLine& line) {
  const std::string_view text = line.text;
  const std::size_t open = text.rfind('(');
  if (!line.is_text() || open == std::string_view::npos || open > 8) return std::nullopt;
  HuffmanRow row{.line = line.number, .label = std::string(trimmed(text.substr(0, open)))};
  Scanner words(text.substr(open + 1));
  const auto symbol = words.number();
  if (!symbol || *symbol > kLargestSymbol || !words.take(")")) return std::nullopt;
  row.symbol = *symbol;

  std::string_view bits = trimmed(words.until("["));
  if (!take_length(words, row)) return std::nullopt;
  std::string_view hex = words.run_of(kHexDigits);
  if (hex.empty()) {
    hex = bits.substr(bits.find_last_of(" \t") + 1);
    bits.remove_suffix(hex.size());
  } else if (!take_length(words, row)) {
    return std::nullopt;
  }
  const auto value = to_number(hex, 16);
  if (!value || !words.done() || !consists_of(bits, "01| \t")) return std::nullopt;
  row.hex = *value;
  std::copy_if(bits.begin(), bits.end(), std::back_inserter(row.bits), is_digit);
  if (row.bits.empty() || row.bits.size() > 32) return std::nullopt;
  return row;
}

bool resembles_row(const SourceLine& line) {
  return line.is_text() && contains_any(line.text, {"(", ")"}) &&
         (contains_any(line.text, {"|0", "|1"}) ||
          (line.text.ends_with(']') && contains_any(line.text, {"00", "01", "10", "11"})));
}

// The section's title says it best, and failing that the nearest words.
std::optional<Context> direction_before(const Lines& lines, std::size_t at, std::size_t limit) {
  std::optional<Context> nearest;
  while (at-- > limit) {
    const auto named = direction_named(lowered(lines[at].text));
    if (lines[at].is_heading()) return named ? named : nearest;
    if (!nearest) nearest = named;
  }
  return nearest;
}

struct FoundRow {
  HuffmanRow row;
  std::size_t at;
};

// One wrong symbol does not start a table; a new section or a fresh count does.
bool starts_table(const Lines& lines, const std::vector<FoundRow>& found, std::size_t index) {
  if (index == 0) return true;
  const auto& [row, at] = found[index];
  const auto& [last, last_at] = found[index - 1];
  for (std::size_t between = last_at + 1; between < at; ++between) {
    if (lines[between].is_heading()) return true;
  }
  if (row.symbol >= last.symbol) return false;
  const bool counts_on = index + 1 < found.size() && found[index + 1].row.symbol < last.symbol;
  const bool last_in_step = index >= 2 && found[index - 2].row.symbol + 1 == last.symbol;
  return counts_on && (at > last_at + 1 || (row.symbol == 0 && last_in_step));
}

}  // namespace

std::optional<Context> direction_named(std::string_view text) {
  const bool request = contains_any(text, {"request", "client to server"});
  const bool response = contains_any(text, {"response", "server to client"});
  if (request == response) return std::nullopt;
  return request ? Context::request : Context::response;
}

std::vector<PrintedCode> read_huffman_tables(const Lines& lines, Findings& findings) {
  std::vector<FoundRow> found;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    if (auto row = read_row(lines[at])) {
      found.push_back({std::move(*row), at});
    } else if (resembles_row(lines[at]) && ((!found.empty() && found.back().at + 1 == at) ||
                                            (at + 1 < lines.size() && read_row(lines[at + 1])))) {
      note_unreadable(findings, lines[at].number,
                      "this row of a Huffman table is not \"(symbol) bits hex [length]\"");
    }
  }
  std::vector<PrintedCode> tables;
  for (std::size_t index = 0; index < found.size(); ++index) {
    if (starts_table(lines, found, index)) {
      const std::size_t limit = index == 0 ? 0 : found[index - 1].at;
      tables.push_back({.direction = direction_before(lines, found[index].at, limit)});
    }
    tables.back().rows.push_back(found[index].row);
  }
  // A row or two beside a whole table only show how to read it.
  const auto is_sample = [](const PrintedCode& table) { return table.rows.size() <= 2; };
  if (!std::all_of(tables.begin(), tables.end(), is_sample)) std::erase_if(tables, is_sample);
  return tables;
}

}  // namespace hpackcheck::spec
