// Plain text as the RFC Editor prints it, or as it is copied from a web page.
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/revisions/spec/read/source.hpp"

namespace hpackcheck::spec {
namespace {

Lines split_lines(std::string_view text) {
  Lines lines;
  SourceLine next{.after_blank = true};
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = take_line(text);
    next.after_page_break |= contains(line, "\f");
    line = without_leading(line, "\f");
    line = line.substr(0, line.find_last_not_of(" \t\f") + 1);
    if (line.empty() || trimmed(line).starts_with("```")) {
      next.after_blank = true;
      continue;
    }
    next.text = trimmed(line);
    next.number = number;
    next.indent = line.size() - next.text.size();
    lines.push_back(std::move(next));
    next = {};
  }
  return lines;
}

bool is_footer(std::string_view text) {
  Scanner page(text.substr(std::min(text.rfind('['), text.size())));
  return page.take("[Page") && !page.run_of("0123456789ivx").empty() && page.rest() == "]";
}

bool ends_in_year(std::string_view text) {
  return text.size() > 5 && text[text.size() - 5] == ' ' && to_number(text.substr(text.size() - 4));
}

// The number of lines that a running header takes at `at`. A web page gives each part its own.
std::size_t header_length(const Lines& lines, std::size_t at, bool opens_page) {
  Scanner words(lines[at].text);
  if (!words.take("Internet-Draft") && !words.take("Internet Draft") &&
      !(words.take("RFC") && words.number())) {
    return 0;
  }
  if (words.done()) return at + 2 < lines.size() && ends_in_year(lines[at + 2].text) ? 3 : 0;
  const bool spread = contains_any(lines[at].text, {"   ", "\t"});
  return (opens_page || spread) && ends_in_year(lines[at].text) ? 1 : 0;
}

// Before a page number on a line of its own come the authors and the date.
void drop_rest_of_footer(Lines& kept) {
  if (kept.size() >= 2 && kept.back().text.starts_with("Expires")) kept.resize(kept.size() - 2);
}

Lines without_page_breaks(Lines lines) {
  Lines kept;
  bool broken = false;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    broken |= lines[at].after_page_break;
    if (is_footer(lines[at].text)) {
      if (lines[at].text.starts_with('[')) drop_rest_of_footer(kept);
      broken = true;
    } else if (const std::size_t length = header_length(lines, at, broken)) {
      at += length - 1;
      broken = true;
    } else {
      lines[at].after_page_break = broken;
      lines[at].after_blank &= !broken;
      kept.push_back(std::move(lines[at]));
      broken = false;
    }
  }
  return kept;
}

// "4.2", "C" or "C.2.1".
bool is_section_number(std::string_view text) {
  if (text.empty() || !is_upper(text[0])) return consists_of(text, "0123456789.");
  return text.size() == 1 || (text[1] == '.' && consists_of(text.substr(1), "0123456789."));
}

// "C.2.1.  Title" or "Appendix C.  Title", perhaps with the number as a link.
void mark_if_heading(SourceLine& line) {
  Scanner words(line.text);
  const bool linked = words.take("[");
  const bool appendix = words.take("Appendix");
  std::string_view number = words.until(" \t]");
  if (linked && !(words.take("](") && words.seek(")"))) return;
  const bool dotted = words.take(".") || contains(number, ".");
  if (number.ends_with('.')) number.remove_suffix(1);
  if (!is_section_number(number) || !dotted || words.done() || !is_letter(words.rest()[0])) return;
  // An indented "1.  Text" is an item of a list.
  if (line.indent > 0 && !(line.after_gap() && (appendix || contains(number, ".")))) return;
  line.kind = SourceLine::Kind::heading;
  line.section = number;
  line.text = std::string(words.rest());
}

}  // namespace

Lines read_plain_text(std::string_view text) {
  Lines lines = without_page_breaks(split_lines(text));
  for (SourceLine& line : lines) mark_if_heading(line);
  return lines;
}

}  // namespace hpackcheck::spec
