// The header lists, tables and reference sets of examples.
#include "conformance/revisions/spec/read/parts.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"

namespace hpackcheck::spec {
namespace {

constexpr std::string_view kNameCharacters = "abcdefghijklmnopqrstuvwxyz0123456789-_";

// The position of the separator after a name, if the text opens with both.
std::optional<std::size_t> name_end(std::string_view text, char separator) {
  const std::size_t start = text.starts_with(':') ? 1 : 0;
  const std::size_t end = text.find_first_not_of(kNameCharacters, start);
  if (end == start || end == std::string_view::npos || text[end] != separator) return std::nullopt;
  if (end + 1 < text.size() && text[end + 1] != ' ' && text[end + 1] != '\t') return std::nullopt;
  return end;
}

WrappedText field_text(std::string_view name, std::string_view value, std::size_t line) {
  return {std::string(name) + ": " + std::string(trimmed(value)), line};
}

// "GET /path HTTP/1.1" or "HTTP/1.1 200 OK". The version and the reason are not fields.
bool read_start_line(const SourceLine& line, PrintedList& list) {
  Scanner words(line.text);
  const std::string_view first = words.word();
  const std::string_view second = words.word();
  if (first.starts_with("HTTP/")) {
    list.rows.push_back({field_text(":status", second, line.number)});
  } else if (words.take("HTTP/") && !first.ends_with(':')) {
    list.rows.push_back({field_text(":method", first, line.number)});
    list.rows.push_back({field_text(":path", second, line.number)});
  }
  return !list.rows.empty();
}

// Whether a line that is no row of its own carries on the row above it.
bool is_continuation(const SourceLine& line, std::size_t indent) {
  if (line.after_blank || is_label(line)) return false;
  return !line.after_page_break || (line.indent > indent && !contains(line.text, " | "));
}

std::optional<PrintedNumber> read_table_size(const SourceLine& line) {
  const std::string text = lowered(line.text);
  Scanner words(text);
  const std::string_view label = words.until(":=");
  if (label.size() > 24 || !contains(label, "size") || contains(label, "[")) return std::nullopt;
  words.run_of(":=");
  const auto size = words.number();
  if (!size || !(words.done() || words.take("octets") || words.take("bytes"))) return std::nullopt;
  return PrintedNumber{*size, line.number};
}

std::optional<PrintedField> read_entry(const SourceLine& line) {
  Scanner words(line.text);
  words.take("- ");
  if (!words.take("[")) return std::nullopt;
  PrintedField entry{.index = words.number()};
  if (!entry.index || !words.take("]")) return std::nullopt;
  if (words.take("(")) {
    if (words.seek("=")) entry.size = words.number();
    if (!entry.size || !words.take(")")) return std::nullopt;
  }
  entry.text = {words.rest(), line.number};
  return entry;
}

bool resembles_entry(const SourceLine& line) {
  return line.is_text() && contains_any(line.text, {"] (s ", "(s = "});
}

}  // namespace

bool is_field_line(const SourceLine& line) { return line.is_text() && name_end(line.text, ':'); }

bool is_label(const SourceLine& line) {
  return line.text.starts_with('#') ||
         (contains(line.text, " ") && is_upper(line.text[0]) &&
          (line.text.ends_with(':') || line.text.ends_with(": empty.")));
}

PrintedList read_header_list(const Lines& lines, std::size_t& at, bool labelled) {
  PrintedList list{.line = lines[at].number};
  const std::size_t indent = lines[at].indent;
  const bool http1 = read_start_line(lines[at], list);
  const char separator = name_end(lines[at].text, ',') ? ',' : ':';
  if (http1) ++at;
  for (; at < lines.size() && lines[at].is_text() && list.rows.size() < kMostRows; ++at) {
    const SourceLine& line = lines[at];
    const std::string_view text = line.text;
    const auto end = name_end(text, separator);
    const bool first = list.rows.empty();
    const bool open = !first && list.rows.back().text.is_open();
    const bool goes_on =
        end ? !line.after_blank || (labelled && separator == ':') : is_continuation(line, indent);
    if (!first && !open && !goes_on) break;
    if (end && !open) {
      const std::string_view name = text.substr(0, *end);
      list.rows.push_back({field_text(http1 && name == "host" ? ":host" : name,
                                      text.substr(*end + 1), line.number)});
    } else if (first || (!open && line.indent <= indent && contains(text, ": "))) {
      list.rows.push_back({{text, line.number}});
    } else {
      list.rows.back().text.add(text, line.number);
    }
  }
  return list;
}

bool is_entry_line(const SourceLine& line) {
  if (!line.is_text()) return false;
  const auto entry = read_entry(line);
  return resembles_entry(line) || (entry && name_end(entry->text.joined(), ':')) ||
         (read_table_size(line) && lowered(line.text).starts_with("table size"));
}

PrintedList read_entries(const Lines& lines, std::size_t& at, Findings& findings) {
  PrintedList list{.line = lines[at].number};
  const std::size_t first = at;
  for (; at < lines.size() && lines[at].is_text() && list.rows.size() < kMostRows; ++at) {
    const SourceLine& line = lines[at];
    const bool open = !list.rows.empty() && list.rows.back().text.is_open();
    if (auto entry = read_entry(line); entry && !open) {
      list.rows.push_back(std::move(*entry));
    } else if (const auto size = read_table_size(line); size && !open && !list.size) {
      list.size = size;
    } else if (!open && at > first && !resembles_entry(line) &&
               !is_continuation(line, lines[first].indent)) {
      break;
    } else if (list.rows.empty() || list.size || resembles_entry(line)) {
      note_unreadable(findings, line.number,
                      "this line of a table is not \"[index] (s = size) name: value\"");
    } else {
      list.rows.back().text.add(line.text, line.number);
    }
  }
  return list;
}

PrintedList entries_of(const Grid& grid, std::size_t line) {
  PrintedList list{.line = line, .whole_index_space = true};
  for (const GridRow& row : grid) {
    list.rows.push_back({field_text(row.name.text, row.value.text, row.value.line), row.index});
  }
  return list;
}

}  // namespace hpackcheck::spec
