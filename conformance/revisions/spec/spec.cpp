#include "conformance/revisions/spec/spec.hpp"

#include <fmt/format.h>

#include "conformance/revisions/spec/check/checks.hpp"
#include "conformance/revisions/spec/check/streams/streams.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/revisions/spec/read/tables.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::spec {
namespace {

// Far above what a specification needs. They bound the time and memory that any input takes.
constexpr std::size_t kLargestDocument = std::size_t{4} << 20;
constexpr std::size_t kMostExamples = 500;
constexpr std::size_t kLargestBlock = std::size_t{4} << 10;
constexpr std::size_t kMostOctets = std::size_t{64} << 10;
constexpr std::size_t kMostListLines = 10000;

// Older drafts spell their authors' names in a code page. Nothing that is checked is outside ASCII.
std::string as_utf8(std::string_view text, std::string_view source) {
  std::string octets(text);
  if (!is_utf8(octets) && octets.find('\0') == std::string::npos) {
    for (char& c : octets) c = static_cast<unsigned char>(c) < 0x80 ? c : '?';
  }
  std::string decoded = decode_text(std::move(octets), source);
  std::string spaced;
  for (std::size_t at = 0; at < decoded.size(); ++at) {
    const bool no_break_space = decoded.compare(at, 2, "\xc2\xa0") == 0;
    spaced += no_break_space ? ' ' : decoded[at];
    at += no_break_space ? 1 : 0;
  }
  return spaced;
}

Lines read_lines(std::string_view octets, std::string_view source, Findings& findings) {
  if (octets.size() > kLargestDocument) {
    throw InputError(escaped(source) + ": a document may have at most 4 MiB");
  }
  const std::string text = as_utf8(octets, source);
  const bool is_xml = without_leading(text, " \t\n").starts_with('<');
  if (is_kramdown(text)) return read_kramdown(text, findings);
  return is_xml ? read_xml(text, source, findings) : read_plain_text(text);
}

std::size_t block_size(const Example& example) {
  const std::size_t dumped = example.dump ? example.dump->octets.size() : 0;
  if (!example.trace) return dumped;
  std::size_t traced = example.trace->wire.octets.size();
  for (const auto& [instruction, line] : example.trace->instructions) {
    traced += 1 + (instruction.name ? instruction.name->octets.size() : 0);
    for (const Text& value : instruction.values) traced += value.octets.size();
  }
  return std::max(dumped, traced);
}

std::size_t lines_of_lists(const Example& example) {
  std::size_t count = 0;
  for (const auto* list : {&example.input, &example.references_before, &example.table,
                           &example.references_after, &example.decoded}) {
    if (!*list) continue;
    for (const PrintedField& row : (*list)->rows) count += row.text.line_count();
  }
  return count;
}

void require_modest_examples(const Outline& outline, std::string_view source) {
  std::size_t count = 0;
  std::size_t octets = 0;
  std::size_t list_lines = 0;
  for (const Example& example : outline.examples) {
    const auto limit = [&](std::size_t amount, std::size_t most, std::string_view what) {
      if (amount <= most) return;
      throw InputError(source, example.line, fmt::format("there are more than {} {}", most, what));
    };
    limit(++count, kMostExamples, "examples");
    limit(block_size(example), kLargestBlock, "octets in this block");
    limit(octets += block_size(example), kMostOctets, "octets in the examples");
    limit(list_lines += lines_of_lists(example), kMostListLines, "lines of fields in the examples");
  }
}

// A section that is named after a table must have one.
void report_if_announced(const Lines& lines, std::string_view title, Report& report) {
  const auto last = std::find_if(lines.rbegin(), lines.rend(), [&](const SourceLine& line) {
    return line.is_heading() && lowered(line.text).starts_with(lowered(title));
  });
  if (last == lines.rend()) return;
  note_unreadable(report.findings, last->number,
                  fmt::format("no {} could be read; the format's is used", title));
}

void check_static_tables(const Lines& lines, std::vector<Grid> grids, const model::Format& format,
                         Report& report) {
  for (Grid& listing : read_static_listings(lines, report.findings))
    grids.push_back(std::move(listing));
  if (grids.empty()) return report_if_announced(lines, "static table", report);
  const Grid& table = *std::max_element(
      grids.begin(), grids.end(), [](const Grid& a, const Grid& b) { return a.size() < b.size(); });
  report.tables.static_entries = check_static_table(table, format, report.findings);
  report.static_rows = report.tables.static_entries.size();
  for (const Grid& other : grids) {
    // A much shorter one is an illustration.
    if (&other == &table || other.size() * 4 < table.size()) continue;
    note_unreadable(
        report.findings, other[0].line,
        fmt::format("this table is not checked: the static table is at line {}", table[0].line));
  }
}

void check_huffman_tables(const Lines& lines, const model::Tables& usual, Report& report) {
  const std::vector<PrintedCode> codes = read_huffman_tables(lines, report.findings);
  if (codes.empty() && !usual.request_code.empty())
    report_if_announced(lines, "Huffman code", report);
  const bool shared = codes.size() == 1 && usual.request_code == usual.response_code;
  const bool responses_first = !codes.empty() && codes[0].direction == Context::response &&
                               (codes.size() == 1 || codes[1].direction != Context::response);
  for (std::size_t at = 0; at < codes.size(); ++at) {
    const std::size_t line = codes[at].rows[0].line;
    if (at >= 2) {
      note_unreadable(report.findings, line,
                      "this Huffman table is not checked: each direction has one");
      continue;
    }
    const bool request = (at == 0) != responses_first;
    const std::string title = shared    ? "Huffman code"
                              : request ? "Huffman code for requests"
                                        : "Huffman code for responses";
    const model::HuffmanTable code = check_huffman_table(
        codes[at], title, request ? usual.request_code : usual.response_code, report.findings);
    report.huffman_rows.push_back(codes[at].rows.size());
    if (usual.request_code.empty()) {
      note(report.findings, Finding::Kind::difference, line, "the format has no Huffman code");
      continue;
    }
    if (shared || request) report.tables.request_code = code;
    if (shared || !request) report.tables.response_code = code;
    if (codes.size() == 1 && !shared) {
      note(report.findings, Finding::Kind::difference, line,
           "this is the only Huffman code; the format has one for each direction");
    }
  }
}

void note_change(const model::Tables& usual, Report& report) {
  const model::Tables& own = report.tables;
  report.tables_differ = own.static_entries != usual.static_entries ||
                         own.request_code != usual.request_code ||
                         own.response_code != usual.response_code;
  sort_by_line(report.findings);
  for (const Finding& finding : report.findings) {
    if (finding.kind != Finding::Kind::difference && finding.kind != Finding::Kind::missing)
      continue;
    report.line_of_change = finding.line;
    return;
  }
}

// An example that fails on the document's tables and holds on the format's is not at fault itself.
Replay replay_on_own_tables(const Outline& outline, const std::vector<Exchange>& exchanges,
                            const model::Format& format, const Report& report) {
  const auto replay = [&](const model::Format& rules) {
    return format.properties().streams ? replay_exchanges(exchanges, outline, rules)
                                       : replay_examples(outline, rules);
  };
  if (!report.tables_differ) return replay(format);
  Replay own = replay(*format.with_tables(report.tables));
  if (own.misfit == 0) return own;
  Replay usual = replay(format);
  const bool usual_fits_better = usual.misfit < own.misfit;
  for (std::size_t at = 0; at < own.findings.size(); ++at) {
    Findings& findings = own.findings[at];
    if (findings.empty()) continue;
    if (usual.findings[at].empty()) {
      mark_as_consequence(findings, "; it holds with the format's tables");
    } else if (usual_fits_better) {
      findings = std::move(usual.findings[at]);
    }
  }
  if (usual_fits_better) own.stories = std::move(usual.stories);
  return own;
}

}  // namespace

Report check_document(std::string_view text, const model::Format& format, std::string_view source) {
  Report report{.tables = format.tables()};
  const bool has_streams = format.properties().streams;
  Lines lines = read_lines(text, source, report.findings);
  const auto exchanges = has_streams ? take_exchanges(lines, source) : std::vector<Exchange>{};
  Outline outline = read_outline(lines, report.findings);
  if (has_streams) outline.examples.clear();  // A lone block has no place in the connection.
  require_modest_examples(outline, source);
  check_static_tables(lines, outline.grids, format, report);
  check_huffman_tables(lines, format.tables(), report);
  if (format.properties().prefix_integers) {
    report.integers = check_integer_figures(lines, report.findings);
  }
  note_change(format.tables(), report);
  if (has_streams) {
    report.diagrams = check_diagrams(lines, report.findings);
    report.prefixes = check_worked_prefixes(outline, report.findings);
    sort_by_line(report.findings);
  }
  if (outline.examples.empty() && exchanges.empty() && report.huffman_rows.empty() &&
      report.static_rows + report.integers + report.diagrams + report.prefixes == 0) {
    const std::string cause = "no static table, Huffman table or example was found";
    if (report.findings.empty()) throw InputError(escaped(source) + ": " + cause);
    throw InputError(source, report.findings[0].line, cause + "; " + report.findings[0].message);
  }

  Replay replay = replay_on_own_tables(outline, exchanges, format, report);
  report.stories = std::move(replay.stories);
  for (const Example& each : outline.examples) {
    report.examples.push_back(
        {outline.sections[each.section].number, each.line, each.dump.has_value(), each.misprints});
  }
  for (const Exchange& each : exchanges)
    report.examples.push_back({each.section, each.line, true, each.misprints});
  for (std::size_t at = 0; at < report.examples.size(); ++at) {
    Findings& findings = report.examples[at].findings;
    findings.insert(findings.begin(), replay.findings[at].begin(), replay.findings[at].end());
    sort_by_line(findings);
  }
  return report;
}

bool shows_streams(std::string_view text, std::string_view source) {
  Findings ignored;
  Lines lines = read_lines(text, source, ignored);
  for (const Exchange& exchange : take_exchanges(lines, source)) {
    if (!exchange.elements.empty() && exchange.elements[0].form != nullptr) return true;
  }
  return check_diagrams(lines, ignored) > 0;
}

}  // namespace hpackcheck::spec
