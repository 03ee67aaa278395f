#include "conformance/spec/static_table.hpp"

#include <fmt/core.h>

#include <utility>

#include "conformance/runner/comparison.hpp"
#include "conformance/spec/alignment.hpp"
#include "conformance/spec/scanner.hpp"

namespace hpackcheck::spec {
namespace {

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
      findings.push_back({Finding::Kind::unreadable, lines[at].number,
                          "this line is in a static table, but is not one of its rows"});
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

Field field_of(const GridRow& row) { return {row.name.text, row.value.text}; }

// Puts each row at its index, with null where one is missing.
std::vector<const GridRow*> place_rows(const Grid& rows, const HeaderList& usual,
                                       std::uint64_t first_index, Findings& findings) {
  std::vector<const GridRow*> placed;
  std::uint64_t due = first_index;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const GridRow& row = rows[at];
    const auto report = [&](const std::string& message) {
      findings.push_back({Finding::Kind::contradiction, row.line, "static table: " + message});
    };
    const std::uint64_t index = row.index.value_or(due);
    const bool last = at + 1 == rows.size();
    const bool counts_on = !last && rows[at + 1].index == index + 1;
    const bool in_place = placed.size() < usual.size() && usual[placed.size()] == field_of(row);
    if (at > 0 && index + 1 == due && rows[at - 1].index == index && !in_place &&
        (counts_on || last)) {
      report(fmt::format("index {} already has a row, at line {}", index, rows[at - 1].line));
      continue;
    }
    if (index > due && !in_place && (counts_on || last) &&
        placed.size() + index - due < kMostRows) {
      report(index == due + 1 ? fmt::format("the row of index {} is missing", due)
                              : fmt::format("the rows of {} to {} are missing", due, index - 1));
      findings.back().kind = Finding::Kind::missing;
      placed.resize(placed.size() + index - due);
      due = index;
    } else if (index != due) {
      report(fmt::format("index {} stands where {} belongs", index, due));
      if (counts_on) due = index;
    }
    placed.push_back(&row);
    ++due;
  }
  while (!placed.empty() && (!placed.back() || field_of(*placed.back()) == Field{})) {
    placed.pop_back();
  }
  return placed;
}

std::string count_remark(std::size_t printed, std::size_t usual) {
  if (printed == usual) return "";
  const std::size_t gap = std::max(printed, usual) - std::min(printed, usual);
  return fmt::format("; with {} entries against {}, the table is {} {}", printed, usual,
                     gap == 1 ? "one entry" : fmt::format("{} entries", gap),
                     printed < usual ? "short" : "too long");
}

}  // namespace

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

HeaderList check_static_table(const Grid& rows, const model::Format& format, Findings& findings) {
  const HeaderList& usual = format.tables().static_entries;
  const std::uint64_t first_index = format.new_state()->static_index(0);
  const std::vector<const GridRow*> placed = place_rows(rows, usual, first_index, findings);
  HeaderList entries;
  for (const GridRow* row : placed) entries.push_back(row ? field_of(*row) : Field{});

  std::string remark = count_remark(entries.size(), usual.size());
  const auto equal = [&](std::size_t p, std::size_t a) {
    return !placed[p] || entries[p] == usual[a];
  };
  for (const Pairing& pair : align_in_order(entries.size(), usual.size(), equal)) {
    const GridRow* row = pair.place < placed.size() ? placed[pair.place] : &rows.back();
    if (pair.equal || !row) continue;
    std::size_t line = row->line;
    std::string message;
    if (pair.printed && pair.actual) {
      const Field& wanted = usual[*pair.actual];
      line = row->name.text != wanted.name ? row->name.line : row->value.line;
      message = fmt::format("entry {} is {}; the format has {}", first_index + pair.place,
                            show_field(field_of(*row)), show_field(wanted));
    } else if (pair.actual) {
      message = fmt::format("the format's entry {}, {}, is missing", first_index + *pair.actual,
                            show_field(usual[*pair.actual]));
    } else {
      message = fmt::format("entry {}, {}, is one that the format does not have there",
                            first_index + pair.place, show_field(field_of(*row)));
    }
    if (!pair.printed || !pair.actual) message += std::exchange(remark, "");
    findings.push_back({Finding::Kind::difference, line, "static table: " + message});
  }
  return entries;
}

}  // namespace hpackcheck::spec
