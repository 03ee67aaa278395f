#include <cctype>
#include <utility>

#include "conformance/revisions/spec/read/entities.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/revisions/spec/read/source.hpp"

namespace hpackcheck::spec {
namespace {

bool is_fence(std::string_view line) { return line.starts_with("~~~") || line.starts_with("```"); }

// Without backslash escapes, the marks of code, and entities.
std::string unmarked(std::string_view text) {
  std::string plain;
  bool in_code = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool escapes = !in_code && text[at] == '\\' && at + 1 < text.size() &&
                         std::ispunct(static_cast<unsigned char>(text[at + 1])) != 0;
    if (!escapes && text[at] == '`' && (in_code || text.find('`', at + 1) != kNowhere)) {
      in_code = !in_code;
    } else {
      plain += text[at += escapes ? 1 : 0];
    }
  }
  std::optional<std::string> unknown;
  const std::string expanded = Entities().expand(plain, unknown);
  return unknown ? plain : expanded;
}

std::vector<Cell> cells_in(std::string_view row, std::size_t number) {
  std::vector<Cell> cells;
  std::size_t start = row.starts_with('|') ? 1 : 0;
  for (std::size_t at = start; at <= row.size(); ++at) {
    if (at < row.size() && (row[at] != '|' || row[at - 1] == '\\')) continue;
    if (at < row.size() || start < at)
      cells.push_back({unmarked(trimmed(row.substr(start, at - start))), number});
    start = at + 1;
  }
  return cells;
}

class KramdownReader {
 public:
  KramdownReader(std::string_view text, Findings& findings) : rest_(text), findings_(findings) {}

  Lines read() {
    skip_front_matter();
    while (!rest_.empty()) {
      const std::string_view whole = take();
      const std::string_view line = trimmed(whole);
      if (line.starts_with("{::include")) {
        note_unreadable(findings_, number_,
                        "an included file is not read: only the document itself is");
      } else if (!fence_.empty()) {
        read_in_fence(whole);
      } else if (line.empty() || is_fence(line) || line.starts_with("--- ")) {
        read_boundary(line);
      } else {
        read_markdown(whole, line);
      }
    }
    return std::move(lines_);
  }

 private:
  std::string_view take() {
    ++number_;
    return take_line(rest_);
  }

  void skip_until(std::string_view line, std::string_view end) {
    while (!contains(line, end) && !rest_.empty()) line = take();
  }

  // It is YAML, and ends where the abstract or the body starts.
  void skip_front_matter() {
    if (!without_leading(rest_, "\n").starts_with("---")) return;
    skip_until("", "---");
    while (!rest_.empty() && !rest_.starts_with("---")) take();
  }

  void add(SourceLine::Kind kind, std::string text, std::size_t indent = 0) {
    lines_.push_back({kind, std::move(text), number_, indent, std::exchange(after_blank_, false)});
  }

  void add_artwork(std::string_view whole) {
    add(SourceLine::Kind::text, std::string(trimmed(whole)), whole.find_first_not_of(kBlanks));
  }

  void read_in_fence(std::string_view whole) {
    const std::string_view line = trimmed(whole);
    const bool closes = line.starts_with(fence_) && consists_of(line, fence_.substr(0, 1));
    if (closes) fence_ = "";
    if (!closes && !line.empty()) return add_artwork(whole);
    after_blank_ = true;
  }

  void read_boundary(std::string_view line) {
    after_blank_ = true;
    if (is_fence(line)) fence_ = line.substr(0, line.find_first_not_of(line[0]));
    if (line != "--- back") return;
    in_back_ = true;
    counters_.clear();
  }

  void read_markdown(std::string_view whole, std::string_view line) {
    std::string_view ahead = rest_;
    const std::string_view next = trimmed(take_line(ahead));
    const bool follows_artwork = !lines_.empty() && lines_.back().is_text();
    if (line.starts_with("<!--")) return skip_until(line, "-->");
    if (line.starts_with("{::comment")) return skip_until(line, "{:/");
    if (line.starts_with("{:")) return;  // Attributes of the block beside it.
    if (whole.starts_with('#')) {
      const std::size_t level = std::min(line.find_first_not_of('#'), line.size());
      return add_heading(line.substr(level), level, next);
    }
    if (after_blank_ && next.size() > 2 && (consists_of(next, "=") || consists_of(next, "-"))) {
      add_heading(line, next[0] == '=' ? 1 : 2, trimmed(take_line(ahead)));
      take();
    } else if ((whole.starts_with("    ") || whole.starts_with('\t')) &&
               (after_blank_ || follows_artwork)) {
      add_artwork(whole);
    } else if (line.starts_with('|') || contains(line, " | ")) {
      if (consists_of(line, "|-=:+ ")) return;
      add(SourceLine::Kind::row, "");
      lines_.back().cells = cells_in(line, number_);
    } else {
      add(SourceLine::Kind::prose, unmarked(line), whole.find_first_not_of(kBlanks));
    }
  }

  void add_heading(std::string_view title, std::size_t level, std::string_view attributes) {
    constexpr std::size_t kDeepest = 9;
    if (title.ends_with('}')) title = title.substr(0, title.rfind('{'));
    title = trimmed(title);
    add(SourceLine::Kind::heading,
        unmarked(trimmed(title.substr(0, title.find_last_not_of('#') + 1))));
    after_blank_ = true;
    if (attributes.starts_with("{:") &&
        contains_any(attributes, {"unnumbered", "numbered=\"false\""}))
      return;
    counters_.resize(std::min(level, kDeepest));
    ++counters_.back();
    lines_.back().section = section_number(counters_, in_back_ && counters_.front() > 0);
  }

  std::string_view rest_;
  Findings& findings_;
  std::size_t number_ = 0;
  Lines lines_;
  std::string_view fence_;  // That has opened the artwork in hand.
  std::vector<std::size_t> counters_;
  bool after_blank_ = true;
  bool in_back_ = false;
};

}  // namespace

bool is_kramdown(std::string_view text) {
  const std::string_view start = without_leading(text, "\n");
  if (start.starts_with('<')) return false;
  return start.starts_with("---\n") || contains(text, "\n--- middle") ||
         ((start.starts_with("# ") || contains(text, "\n# ") || contains(text, "\n## ")) &&
          contains_any(text, {"\n~~~", "\n```", "\n| ---", "\n|---", "\n|:--"}));
}

Lines read_kramdown(std::string_view text, Findings& findings) {
  return KramdownReader(text, findings).read();
}

}  // namespace hpackcheck::spec
