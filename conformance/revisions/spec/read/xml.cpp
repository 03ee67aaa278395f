#include <fmt/ranges.h>

#include <pugixml.hpp>
#include <utility>

#include "conformance/revisions/spec/read/entities.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/revisions/spec/read/source.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::spec {
namespace {

constexpr std::size_t kDeepest = 100;

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool is_characters(pugi::xml_node node) {
  return node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata;
}

class XmlReader {
 public:
  XmlReader(std::string_view text, std::string_view source, Findings& findings)
      : text_(text), source_(source), findings_(findings) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] == '\n') line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    }
  }

  Lines read() {
    pugi::xml_document document;
    const auto parsed = document.load_buffer(
        text_.data(), text_.size(), pugi::parse_cdata | pugi::parse_doctype | pugi::parse_ws_pcdata,
        pugi::encoding_utf8);
    if (!parsed) {
      throw InputError(source_, line_of(parsed.offset),
                       "the XML is not well formed: " + lowered(parsed.description()));
    }
    visit_children(document, 0);
    end_paragraph();
    return std::move(lines_);
  }

 private:
  std::size_t line_of(std::ptrdiff_t offset) const {
    return 1 +
           (std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) - line_ends_.begin());
  }
  std::size_t line_of(pugi::xml_node node) const { return line_of(node.offset_debug()); }

  void refuse(std::size_t line, const std::string& what) {
    note_unreadable(findings_, line, what + " is not read: only plain text in the file itself is");
  }

  std::string expand(std::string_view text, std::size_t line) {
    std::optional<std::string> refused;
    std::string result = entities_.expand(text, refused);
    if (refused) refuse(line, "the entity &" + abridged(*refused) + ";");
    return result;
  }

  void end_line() {
    const std::string text(trimmed(open_.text));
    if (!text.empty()) {
      open_.indent = open_.text.find_first_not_of(kBlanks);
      open_.text = text;
      open_.kind = in_artwork_ ? SourceLine::Kind::text : SourceLine::Kind::prose;
      lines_.push_back(std::move(open_));
    }
    open_ = {.after_blank = text.empty()};
  }

  void end_paragraph() {
    end_line();
    open_.after_blank = true;
  }

  void add_text(std::string_view text, std::size_t line) {
    for (const char c : text) {
      if (c == '\n') {
        end_line();
        continue;
      }
      if (open_.number == 0 && c != ' ' && c != '\t') open_.number = line;
      open_.text += c;
    }
  }

  // Line by line, so that a line break in an entity moves no number.
  void add_characters(pugi::xml_node node) {
    std::string_view rest = node.value();
    for (std::size_t line = line_of(node); !rest.empty(); ++line) {
      const std::string_view part = rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
      add_text(node.type() == pugi::node_cdata ? std::string(part) : expand(part, line), line);
      rest.remove_prefix(part.size());
    }
  }

  // All the text in an element, as one line.
  Cell flatten(pugi::xml_node element, std::size_t depth) {
    end_paragraph();
    const std::size_t first = lines_.size();
    visit_children(element, depth);
    end_paragraph();
    Cell cell{.line = lines_.size() > first ? lines_[first].number : line_of(element)};
    for (std::size_t at = first; at < lines_.size(); ++at) {
      cell.text += (at > first ? " " : "") + lines_[at].text;
    }
    lines_.resize(first);
    return cell;
  }

  void add_row(std::vector<Cell> cells) {
    if (cells.empty()) return;
    const std::size_t line = cells.front().line;
    lines_.push_back({.kind = SourceLine::Kind::row, .number = line, .cells = std::move(cells)});
  }

  // Version 2 gives only a run of cells, as many to a row as there are columns.
  void visit_cells(pugi::xml_node parent, std::size_t depth) {
    std::vector<Cell> cells;
    std::size_t columns = 0;
    for (const pugi::xml_node child : parent.children()) {
      const std::string_view name = child.name();
      if (name == "ttcol") ++columns;
      if (name == "c" && cells.size() >= columns) add_row(std::exchange(cells, {}));
      if (is_one_of(name, {"ttcol", "c", "th", "td"})) {
        cells.push_back(flatten(child, depth));
      } else if (!is_characters(child) || contains(child.value(), "&")) {
        visit(child, depth);
      }
    }
    add_row(std::move(cells));
  }

  void visit_section(pugi::xml_node section, std::size_t depth) {
    const pugi::xml_node name = section.child("name");
    std::string title = name ? flatten(name, depth).text : section.attribute("title").value();
    ++counters_.back();
    lines_.push_back({.kind = SourceLine::Kind::heading,
                      .text = std::move(title),
                      .number = line_of(section),
                      .section = section_number(counters_, in_back_)});
    counters_.push_back(0);
    for (const pugi::xml_node child : section.children()) {
      if (child != name) visit(child, depth);
    }
    counters_.pop_back();
  }

  void visit_artwork(pugi::xml_node artwork, std::size_t depth) {
    if (std::string_view(artwork.attribute("type").value()) == "svg") return;
    const std::size_t before = lines_.size();
    in_artwork_ = true;
    visit_children(artwork, depth);
    end_paragraph();
    in_artwork_ = false;
    if (const auto source = artwork.attribute("src"); source && lines_.size() == before) {
      refuse(line_of(artwork), "the artwork in " + abridged(source.value()));
    }
  }

  void visit_block(pugi::xml_node element, std::size_t depth) {
    const std::string_view name = element.name();
    if (is_one_of(name, {"section", "appendix"})) return visit_section(element, depth + 1);
    if (is_one_of(name, {"artwork", "sourcecode"})) return visit_artwork(element, depth);
    if (is_one_of(name, {"texttable", "tr"})) return visit_cells(element, depth + 1);
    if (name == "include" || name.ends_with(":include")) {
      return refuse(line_of(element), "the include " + abridged(element.attribute("href").value()));
    }
    if (name == "back" && counters_.size() == 1) {
      in_back_ = true;
      counters_ = {0};
    }
    visit_children(element, depth);
  }

  void visit(pugi::xml_node node, std::size_t depth) {
    if (depth > kDeepest) {
      throw InputError(source_, line_of(node), "the elements are nested too deeply");
    }
    if (node.type() == pugi::node_doctype) return entities_.declare(node.value());
    if (is_characters(node)) return add_characters(node);
    const std::string_view name = node.name();
    // Bibliographies are nearly always included from elsewhere, and hold nothing to check.
    if (is_one_of(name, {"references", "cref"})) return;
    if (in_artwork_ || is_one_of(name, {"xref", "eref", "iref", "spanx", "tt", "em", "strong",
                                        "sub", "sup", "bcp14", "x:ref", "x:sup"})) {
      return visit_children(node, depth);
    }
    end_paragraph();
    visit_block(node, depth);
    end_paragraph();
  }

  void visit_children(pugi::xml_node parent, std::size_t depth) {
    for (const pugi::xml_node child : parent.children()) visit(child, depth + 1);
  }

  std::string_view text_;
  std::string_view source_;
  Findings& findings_;
  std::vector<std::ptrdiff_t> line_ends_;
  Entities entities_;
  Lines lines_;
  SourceLine open_;
  std::vector<std::size_t> counters_{0};
  bool in_back_ = false;
  bool in_artwork_ = false;
};

}  // namespace

std::string section_number(const std::vector<std::size_t>& counters, bool in_back) {
  std::string number = fmt::format("{}", fmt::join(counters, "."));
  if (!in_back || counters.front() > 26) return number;
  return static_cast<char>('@' + counters.front()) + std::string(without_leading(number, kDigits));
}

Lines read_xml(std::string_view text, std::string_view source, Findings& findings) {
  return XmlReader(text, source, findings).read();
}

}  // namespace hpackcheck::spec
