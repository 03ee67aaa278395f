#include <fmt/format.h>

#include <utility>

#include "conformance/judge/comparison.hpp"
#include "conformance/revisions/spec/check/alignment.hpp"
#include "conformance/revisions/spec/check/checks.hpp"

namespace hpackcheck::spec {
namespace {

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
