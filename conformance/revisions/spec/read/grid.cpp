// Tables of fields, in columns or as program text.
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/revisions/spec/read/tables.hpp"

namespace hpackcheck::spec {
namespace {

bool is_border(const SourceLine& line) {
  return line.is_text() && line.text.size() > 2 && consists_of(line.text, "+-=|: \t");
}

bool has_columns(const SourceLine& line) {
  return line.kind == SourceLine::Kind::row || (line.is_text() && line.text.starts_with('|'));
}

// Three or more. What follows the last bar is a remark.
std::vector<Cell> cells_of(const SourceLine& line) {
  std::vector<Cell> cells = line.cells;
  Scanner words(line.is_text() ? std::string_view(line.text) : "");
  if (words.take("|")) {
    while (!words.done()) {
      cells.push_back({std::string(trimmed(words.until("|"))), line.number});
      words.take("|");
    }
  } else if (line.is_text()) {
    cells.push_back({std::string(words.word()), line.number});
    cells.push_back({std::string(words.word()), line.number});
    cells.push_back({std::string(words.rest()), line.number});
  }
  cells.resize(std::max<std::size_t>(cells.size(), 3), {"", line.number});
  return cells;
}

bool is_header(const SourceLine& line) {
  std::string text = line.is_text() ? line.text : "";
  for (const Cell& cell : line.cells) text += cell.text + " ";
  text = lowered(without_leading(text, "| "));
  return text.size() < 80 && text.starts_with("index") && contains(text, "name") &&
         contains(text, "value") && !contains_any(text, {".", ",", "("});
}

bool is_entry(const SourceLine& line) {
  const std::vector<Cell> cells = cells_of(line);
  return to_number(cells[0].text) &&
         consists_of(cells[1].text, ":-abcdefghijklmnopqrstuvwxyz0123456789") &&
         !to_number(cells[1].text);
}

// Without its header, a table shows by a pseudo-header in the first of three entries.
bool starts_grid(const Lines& lines, std::size_t at) {
  if (is_header(lines[at])) return true;
  if (!is_entry(lines[at]) || !cells_of(lines[at])[1].text.starts_with(':')) return false;
  std::size_t entries = 0;
  for (std::size_t next = at; next < std::min(at + 5, lines.size()); ++next) {
    entries += is_entry(lines[next]) ? 1 : 0;
  }
  return entries >= 3;
}

bool continues_grid(const Lines& lines, std::size_t at, bool columns) {
  const SourceLine& line = lines[at];
  if (columns) return has_columns(line);
  if (!line.is_text()) return false;
  return is_entry(line) || (!line.after_blank && to_number(cells_of(line)[0].text)) ||
         (!line.after_blank && at + 1 < lines.size() && is_entry(lines[at + 1]));
}

// A name is wrapped anywhere, a value between words.
void add_wrapped_cells(GridRow& row, const std::vector<Cell>& cells) {
  row.name.text += cells[1].text;
  if (cells[2].text.empty()) return;
  const bool in_word =
      row.value.text.empty() || row.value.text.ends_with('-') || row.value.text.ends_with('/');
  row.value.text += (in_word ? "" : " ") + cells[2].text;
}

using RowReader = std::optional<GridRow> (*)(const SourceLine&);

std::optional<GridRow> read_pair(const SourceLine& line) {
  Scanner words(line.text);
  if (!line.is_text() || !words.take("(")) return std::nullopt;
  const auto name = words.quoted();
  if (!name || !words.take(",")) return std::nullopt;
  const auto value = words.quoted();
  if (!value || !words.take(")")) return std::nullopt;
  return GridRow{line.number, std::nullopt, {*name, line.number}, {*value, line.number}};
}

// NIL stands for an empty value, or for a slot that holds nothing.
std::optional<GridRow> read_slot(const SourceLine& line) {
  if (!line.is_text() || !line.text.starts_with("0x")) return std::nullopt;
  Scanner words(line.text);
  const auto index = words.number();
  const auto name = words.quoted();
  if (!index || (name && !words.take("="))) return std::nullopt;
  const auto value = words.take("NIL") ? std::string() : words.quoted();
  if (!value || !words.done()) return std::nullopt;
  return GridRow{line.number, index, {name.value_or(""), line.number}, {*value, line.number}};
}

// One line that is no row, between two that are, does not end the listing.
Grid read_listing(const Lines& lines, std::size_t& at, RowReader read_row, Findings& findings) {
  Grid rows;
  for (; at < lines.size() && rows.size() < kMostRows; ++at) {
    if (auto row = read_row(lines[at])) {
      rows.push_back(std::move(*row));
    } else if (rows.empty() || at + 1 == lines.size() || !read_row(lines[at + 1])) {
      break;
    } else if (!lines[at].text.starts_with('#')) {
      note_unreadable(findings, lines[at].number,
                      "this line is in a static table, but is not one of its rows");
    }
  }
  return rows;
}

// Header lists are written as pairs too.
bool is_called_static(const Lines& lines, std::size_t at) {
  for (std::size_t back = 1; back <= std::min<std::size_t>(at, 5); ++back) {
    if (contains(lowered(lines[at - back].text), "static")) return true;
  }
  return false;
}

}  // namespace

std::optional<Grid> read_grid(const Lines& lines, std::size_t& at, Findings& findings) {
  if (!starts_grid(lines, at)) return std::nullopt;
  const bool columns = has_columns(lines[at]);
  Grid grid;
  for (; at < lines.size() && grid.size() < kMostRows; ++at) {
    const SourceLine& line = lines[at];
    if (is_header(line) && line.kind == SourceLine::Kind::row && !grid.empty()) break;
    if (is_border(line) || is_header(line)) continue;
    if (!continues_grid(lines, at, columns)) break;
    const std::vector<Cell> cells = cells_of(line);
    if (cells[0].text == "...") continue;
    if (cells[0].text.empty() && line.is_text() && !grid.empty()) {
      add_wrapped_cells(grid.back(), cells);
      continue;
    }
    grid.push_back({line.number, to_number(cells[0].text), cells[1], cells[2]});
    if (!grid.back().index) {
      note_unreadable(findings, line.number, "this row's index is no number");
    }
  }
  return grid;
}

std::vector<Grid> read_static_listings(const Lines& lines, Findings& findings) {
  std::vector<Grid> listings;
  for (std::size_t at = 0; at < lines.size();) {
    const bool pairs = read_pair(lines[at]) && is_called_static(lines, at);
    Grid rows = read_listing(lines, at, pairs ? read_pair : read_slot, findings);
    if (rows.empty()) ++at;
    if (rows.size() > 1) listings.push_back(std::move(rows));
  }
  return listings;
}

}  // namespace hpackcheck::spec
