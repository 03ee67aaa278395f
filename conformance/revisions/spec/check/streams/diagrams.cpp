#include <fmt/ranges.h>

#include <utility>

#include "conformance/revisions/spec/check/alignment.hpp"
#include "conformance/revisions/spec/check/streams/streams.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"

namespace hpackcheck::spec {
namespace {

// A row is reduced to its bits, its flags and the size of its prefix, as in "0 1 N T (4+)".
constexpr const char* kRowOfOctets = "octets";

std::vector<std::string> rows_due(const Form& form) {
  if (&form == &kSectionPrefix) return {"(8+)", "S (7+)", kRowOfOctets};
  const qpack::Layout& layout = form.layout(form.row);
  const unsigned table_flag = layout.pattern ^ form.layout(form.static_row).pattern;
  std::string first;
  for (unsigned bit = 0x80; bit >> layout.free_bits != 0; bit >>= 1) {
    const char digit = (layout.pattern & bit) != 0 ? '1' : '0';
    first += {bit == table_flag ? 'T' : bit == layout.never_indexed_flag ? 'N' : digit, ' '};
  }
  std::vector<std::string> rows{layout.has_name()
                                    ? fmt::format("{}H ({}+)", first, layout.free_bits - 1)
                                    : fmt::format("{}({}+)", first, layout.free_bits)};
  if (layout.has_name()) rows.emplace_back(kRowOfOctets);
  if (layout.has_value()) rows.insert(rows.end(), {"H (7+)", kRowOfOctets});
  return rows;
}

std::string row_drawn(std::string_view text) {
  std::vector<std::string> cells;
  for (Scanner words(text); words.take("|") && !words.done();) {
    std::string_view cell = trimmed(words.until("|"));
    if (cell.ends_with("+)") && contains(cell, "(")) {
      cell.remove_prefix(cell.rfind('('));
    } else if (cell.size() > 1) {
      cell = kRowOfOctets;
    }
    cells.push_back(abridged(cell));
  }
  return abridged(fmt::format("{}", fmt::join(cells, " ")));
}

struct Diagram {
  const Form* form = nullptr;
  std::vector<Cell> rows{};
};

const Form* form_titled(std::string_view heading) {
  const std::string title = lowered(heading);
  for (const Form& form : kForms) {
    if (title == lowered(form.title)) return &form;
  }
  return title == lowered(kSectionPrefix.title) ? &kSectionPrefix : nullptr;
}

void check_diagram(const Diagram& diagram, Findings& findings) {
  const std::vector<Cell>& rows = diagram.rows;
  const std::vector<std::string> due = rows_due(*diagram.form);
  const auto equal = [&](std::size_t p, std::size_t a) { return rows[p].text == due[a]; };
  for (const Pairing& pair : align_in_order(rows.size(), due.size(), equal)) {
    if (pair.equal) continue;
    const Cell& row = rows[std::min(pair.place, rows.size() - 1)];
    const char* gap = pair.place < rows.size() ? "no row above this one" : "no row below this one";
    return note(findings, Finding::Kind::difference, row.line,
                "diagram of {}: it has {}; the format has {}", diagram.form->title,
                pair.printed ? '"' + row.text + '"' : gap,
                pair.actual ? '"' + due[*pair.actual] + '"' : "none");
  }
}

}  // namespace

std::size_t check_diagrams(const Lines& lines, Findings& findings) {
  std::vector<Diagram> diagrams;
  const Form* awaited = nullptr;
  bool in_diagram = false;
  for (const SourceLine& line : lines) {
    if (line.is_heading()) awaited = form_titled(line.text);
    if (awaited != nullptr && line.is_text() && consists_of(line.text, "01234567 +-")) {
      diagrams.push_back({std::exchange(awaited, nullptr)});
      in_diagram = true;
      continue;
    }
    in_diagram &= line.is_text() && (line.text.starts_with('+') || line.text.starts_with('|'));
    if (in_diagram && line.text.starts_with('|') && diagrams.back().rows.size() < kMostRows)
      diagrams.back().rows.push_back({row_drawn(line.text), line.number});
  }
  std::erase_if(diagrams, [](const Diagram& diagram) { return diagram.rows.empty(); });
  for (const Diagram& diagram : diagrams) check_diagram(diagram, findings);
  return diagrams.size();
}

}  // namespace hpackcheck::spec
