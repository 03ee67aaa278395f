#include "conformance/model/hpack/integer.hpp"
#include "conformance/revisions/spec/check/checks.hpp"
#include "conformance/revisions/spec/read/example.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/support/hex/hex.hpp"

namespace hpackcheck::spec {
namespace {

struct Figure {
  std::optional<PrintedNumber> value{};
  unsigned prefix_bits = 0;
  PrintedOctets wire{};
};

std::optional<PrintedNumber> value_in_title(const SourceLine& heading) {
  const std::string title = lowered(heading.text);
  Scanner words(title);
  const auto value = words.seek("encoding") ? to_number(words.word()) : std::nullopt;
  if (!value) return std::nullopt;
  return PrintedNumber{*value, heading.number};
}

// | X | X | X | 0 | 1 | 0 | 1 | 0 |, where an X is outside the prefix.
void add_if_octet(const SourceLine& line, Figure& figure) {
  Scanner cells(line.text);
  unsigned octet = 0;
  unsigned bits = 0;
  for (int cell = 0; cell < 8; ++cell) {
    cells.take("|");
    const std::string_view bit = cells.until("| \t");
    if (bit == "X" && bits == 0) continue;
    if (bit != "0" && bit != "1") return;
    octet = octet << 1 | (bit == "1" ? 1 : 0);
    ++bits;
  }
  if (figure.prefix_bits == 0) figure.prefix_bits = bits;
  if (bits > 0) figure.wire.add(std::string(1, static_cast<char>(octet)), line.number);
}

void check(const Figure& figure, PrintedNumber value, Findings& findings) {
  std::string due;
  model::hpack::write_integer({value.value}, 0, figure.prefix_bits, due);
  const std::string& shown = figure.wire.octets;
  if (shown == due) return;
  note_misprint(findings, figure.wire.line_at(common_length(shown, due)),
                "the figure has {}, but {} (line {}) with a {}-bit prefix is {}",
                to_hex(shown.substr(0, 8)), value.value, value.line, figure.prefix_bits,
                to_hex(due));
}

}  // namespace

std::size_t check_integer_figures(const Lines& lines, Findings& findings) {
  std::vector<Figure> figures;
  for (const SourceLine& line : lines) {
    if (line.is_heading()) {
      figures.push_back({value_in_title(line)});
    } else if (line.is_text() && !figures.empty() && figures.back().value) {
      add_if_octet(line, figures.back());
    }
  }
  std::size_t count = 0;
  for (const Figure& figure : figures) {
    if (!figure.value || figure.wire.octets.empty()) continue;
    check(figure, *figure.value, findings);
    ++count;
  }
  return count;
}

}  // namespace hpackcheck::spec
