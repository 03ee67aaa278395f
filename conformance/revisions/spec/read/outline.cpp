#include "conformance/revisions/spec/read/outline.hpp"

#include <utility>

#include "conformance/revisions/spec/read/parts.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"

namespace hpackcheck::spec {
namespace {

constexpr std::size_t kLongestTitle = 200;

// What the line before a block says that it is.
enum class Label : std::uint8_t { none, input, dump, trace, table, references, decoded };

Label meaning_of(const SourceLine& line) {
  if (line.text.size() > 64 || !is_label(line)) return Label::none;
  const std::string text = lowered(without_leading(line.text, "# "));
  if (contains_any(text, {"hex", "dump"})) return Label::dump;
  if (contains_any(text, {"decoding process", "opcodes"})) return Label::trace;
  if (text.starts_with("reference set")) return Label::references;
  if (contains(text, "table")) return Label::table;
  if (text.starts_with("decompressed") || text.starts_with("decoded header")) return Label::decoded;
  if (contains_any(text, {"header set", "header list"}) &&
      contains_any(text, {"to encode", "to be encoded", "to represent"})) {
    return Label::input;
  }
  return Label::none;
}

std::size_t depth_of(const Section& section) {
  return section.number.empty() ? 0
                                : 1 + std::count(section.number.begin(), section.number.end(), '.');
}

// A label inside an example, which says that a part follows.
struct Promise {
  Label label;
  std::size_t line;
};

void note_what_is_missing(const std::vector<Promise>& promises, Example& example) {
  const auto lacks = [&](std::size_t line, const char* message) {
    note_unreadable(example.misprints, line, message);
  };
  if (!example.dump) return lacks(example.line, "this example has no hex dump that can be read");
  for (const auto& [label, line] : promises) {
    if (label == Label::trace && !example.trace) lacks(line, "no trace can be read here");
    if (label == Label::table && !example.table) lacks(line, "no table can be read here");
    if (label == Label::decoded && !example.decoded) lacks(line, "no header list can be read here");
  }
  if (!example.input && !example.decoded && !example.trace && !example.table) {
    lacks(example.line, "nothing that can be read says what this block gives");
  }
}

class OutlineReader {
 public:
  OutlineReader(const Lines& lines, Findings& findings) : lines_(lines), findings_(findings) {}

  Outline read() {
    outline_.sections.emplace_back();
    while (at_ < lines_.size()) {
      const Label label = std::exchange(label_, Label::none);
      if (lines_[at_].is_heading()) {
        start_section();
      } else if (!read_block(label) && !read_state(label) && !read_list(label)) {
        read_words();
      }
    }
    finish_example();
    return std::move(outline_);
  }

 private:
  const SourceLine& line() const { return lines_[at_]; }

  void start_section() {
    finish_example();
    std::vector<Section>& sections = outline_.sections;
    Section section{line().section, line().text.substr(0, kLongestTitle), sections.size() - 1};
    while (section.parent && depth_of(sections[*section.parent]) >= depth_of(section)) {
      section.parent = sections[*section.parent].parent;
    }
    sections.push_back(std::move(section));
    caption_.clear();
    past_prose_ = false;
    ++at_;
  }

  // The example that the part at this line belongs to: a new one if the last has no room for it.
  Example& example_for(bool has_no_room) {
    if (has_no_room) finish_example();
    if (example_.line == 0) {
      example_.line = line().number;
      example_.section = outline_.sections.size() - 1;
      example_.caption = caption_;
    }
    return example_;
  }

  bool has_results() const { return example_.table || example_.decoded; }

  // Lines that merely look like fields or hex are no example unless something bears them out.
  void finish_example() {
    Example example = std::exchange(example_, {});
    const bool certain = std::exchange(certain_, false);
    const std::vector<Promise> promises = std::exchange(promises_, {});
    if (!certain && !(example.dump && (example.input || example.decoded))) return;
    note_what_is_missing(promises, example);
    outline_.examples.push_back(std::move(example));
  }

  bool read_block(Label label) {
    const bool traced = example_.trace.has_value();
    if (starts_column_trace(line(), label == Label::trace)) {
      read_column_trace(lines_, at_, example_for(traced));
    } else if (starts_opcode_tree(line()) && (example_.dump || label == Label::trace)) {
      read_opcode_tree(lines_, at_, example_for(traced));
    } else if (starts_opcode_list(line())) {
      read_opcode_list(lines_, at_, example_for(traced || has_results()));
    } else if (starts_annotated_octets(line())) {
      read_annotated_octets(lines_, at_, example_for(traced || example_.dump || has_results()));
    } else if (starts_dump(line(), label == Label::dump)) {
      read_dump(lines_, at_, example_for(example_.dump || has_results()));
      certain_ |= label == Label::dump;
      past_prose_ = true;
      return true;
    } else {
      return false;
    }
    certain_ = past_prose_ = true;
    return true;
  }

  // Before the dump it is the state that the block meets; after it, the state that it leaves.
  void add_references(PrintedList list) {
    (example_.dump ? example_.references_after : example_.references_before) = std::move(list);
  }

  void add_table(PrintedList list) {
    if (example_.table) {
      return note_unreadable(findings_, list.line,
                             "this is a second table after one block, and is not checked");
    }
    example_.table = std::move(list);
  }

  bool read_state(Label label) {
    const std::size_t number = line().number;
    if (auto grid = read_grid(lines_, at_, findings_)) {
      if (example_.dump && !has_results()) {
        add_table(entries_of(*grid, number));
      } else if (!grid->empty()) {
        outline_.grids.push_back(std::move(*grid));
      }
      return true;
    }
    if (!is_entry_line(line())) return false;
    const bool sized = contains(line().text, "(s");
    if (example_.line == 0 && !(sized && label == Label::table)) return false;
    Example& example = example_for(false);
    PrintedList list = read_entries(lines_, at_, example.misprints);
    if (sized || list.size || label == Label::table) {
      add_table(std::move(list));
      certain_ |= sized;
    } else {
      add_references(std::move(list));
    }
    return true;
  }

  bool read_list(Label label) {
    if (!line().is_text() || is_label(line())) return false;
    if (label == Label::references && example_.line != 0) {
      add_references(read_header_list(lines_, at_, false));
      return true;
    }
    const bool labelled = label == Label::input || label == Label::decoded;
    const bool apart = line().after_blank || (at_ > 0 && is_label(lines_[at_ - 1]));
    if (!labelled && !(apart && is_field_line(line()))) return false;
    const bool decoded =
        label == Label::decoded || (!labelled && example_.dump && !example_.decoded);
    Example& example = example_for(!decoded || example_.decoded);
    (decoded ? example.decoded : example.input) = read_header_list(lines_, at_, labelled);
    certain_ |= labelled;
    return true;
  }

  // "Reference set: empty."
  void read_empty_part(Label label) {
    const PrintedList nothing{.line = line().number};
    if (label == Label::input) example_for(true).input = nothing;
    if (example_.line == 0) return;
    if (label == Label::references) add_references(nothing);
    if (label == Label::table && example_.dump) add_table(nothing);
    if (label == Label::decoded) example_.decoded = nothing;
  }

  void read_words() {
    const std::string text = lowered(line().text);
    if (text.ends_with(": empty.")) {
      read_empty_part(meaning_of(line()));
    } else {
      label_ = meaning_of(line());
    }
    // Prose, too, may speak of a table and end in a colon.
    if (example_.dump && label_ != Label::none &&
        (label_ != Label::table || contains(text, "after decoding"))) {
      promises_.push_back({label_, line().number});
    }
    if (label_ == Label::none) caption_ = text.substr(0, kLongestTitle);
    if (!past_prose_) outline_.sections.back().prose.add(text + " ", line().number);
    ++at_;
  }

  const Lines& lines_;
  Findings& findings_;
  std::size_t at_ = 0;
  Outline outline_;
  Example example_;
  std::vector<Promise> promises_;
  bool certain_ = false;
  bool past_prose_ = false;
  Label label_ = Label::none;
  std::string caption_;
};

}  // namespace

Outline read_outline(const Lines& lines, Findings& findings) {
  return OutlineReader(lines, findings).read();
}

}  // namespace hpackcheck::spec
