// The layouts that have a column of hex.
#include "conformance/revisions/spec/read/parts.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::spec {
namespace {

struct Row {
  std::string octets{};
  std::size_t good_words = 0;
  std::size_t bad_words = 0;
  bool has_bar = false;
  std::string_view remark{};  // What follows the bar.
};

Row split_row(const SourceLine& line) {
  Scanner columns(line.text);
  Scanner words(columns.until("|"));
  Row row{.has_bar = columns.take("|"), .remark = columns.rest()};
  while (!words.done()) {
    const auto octets = from_hex(words.word());
    row.octets += octets.value_or("");
    ++(octets ? row.good_words : row.bad_words);
  }
  return row;
}

bool is_title(std::string_view remark) {
  return remark.size() > 6 && remark.starts_with("== ") && remark.ends_with(" ==");
}

// Documents differ in which octets they show as dots, and copies lose dots and spaces. So the
// letters and digits must all be there, and whatever else is shown must be in order.
bool shows(std::string_view text, std::string_view octets) {
  std::string wanted;
  std::copy_if(text.begin(), text.end(), std::back_inserter(wanted),
               [](char c) { return c != '.' && c != ' '; });
  std::size_t at = 0;
  for (const char octet : octets) {
    if (at < wanted.size() && wanted[at] == octet) {
      ++at;
    } else if (is_letter(octet) || is_digit(octet)) {
      return false;
    }
  }
  return at == wanted.size();
}

void check_text_column(const Row& row, std::size_t line, Example& example) {
  if (row.remark.empty() || shows(row.remark, row.octets)) return;
  std::string text = row.octets;
  for (char& c : text) c = c < ' ' || c > '~' ? '.' : c;
  note_misprint(example.misprints, line, "the hex spells \"{}\", but the text beside it is \"{}\"",
                abridged(text), abridged(row.remark));
}

// The number after a word and "=".
std::optional<std::uint32_t> number_after(std::string_view text, std::string_view word) {
  Scanner words(text);
  return words.seek(word) && words.take("=") ? words.number() : std::nullopt;
}

// Reads the right-hand column of a trace, line by line.
class RemarkReader {
 public:
  RemarkReader(Trace& trace, Example& example) : trace_(trace), example_(example) {}

  void read(const Row& row, std::size_t line) {
    Scanner words(row.remark);
    if (words.done()) return;
    line_ = line;
    if (is_title(row.remark) || trace_.steps.empty()) trace_.steps.emplace_back();
    if (wraps_ && !step().empty() && step().back().text.is_open()) {
      return step().back().text.add(row.remark, line);
    }
    if (is_title(row.remark)) {
      claim(Claim::Kind::title, row.remark);
    } else if (words.take("->")) {
      claim(Claim::Kind::field, words.rest());
    } else if (words.take("- evict:")) {
      claim(Claim::Kind::eviction, words.rest());
    } else if (const auto index = number_after(row.remark, "idx")) {
      claim(Claim::Kind::index, row.remark, *index);
      string_follows_ = contains(row.remark, "name");
    } else if (const auto length = number_after(row.remark, "(len")) {
      claim(Claim::Kind::length, row.remark, *length);
    } else if (contains_any(row.remark, {"idx =", "(len ="})) {
      example_.give_up_trace(line);
    } else if (row.remark == "Huffman encoded:") {
      claim(Claim::Kind::huffman, row.remark, 1);
    } else if (row.remark == "Decoded:") {
      string_follows_ = true;
    } else if (string_follows_) {
      claim(Claim::Kind::string, row.remark);
    } else if (!row.octets.empty()) {
      // Only a string's own octets have their text beside them.
      if (in_string_) check_text_column(row, line, example_);
    } else if (wraps_ && !step().empty()) {
      step().back().text.add(row.remark, line);
    }
  }

 private:
  Step& step() { return trace_.steps.back(); }

  void claim(Claim::Kind kind, std::string_view text, std::uint32_t number = 0) {
    using enum Claim::Kind;
    step().push_back({kind, {text, line_}, number});
    wraps_ = kind == field || kind == eviction || kind == string;
    in_string_ = kind == length || kind == huffman;
    string_follows_ = false;
  }

  Trace& trace_;
  Example& example_;
  std::size_t line_ = 0;
  bool wraps_ = false;
  bool in_string_ = false;
  bool string_follows_ = false;
};

}  // namespace

bool starts_dump(const SourceLine& line, bool announced) {
  if (!line.is_text()) return false;
  const Row row = split_row(line);
  if (row.good_words > 0 && row.bad_words == 0) return row.has_bar || announced;
  return row.has_bar && row.bad_words == 1 && (announced || row.good_words >= 3);
}

void read_dump(const Lines& lines, std::size_t& at, Example& example) {
  PrintedOctets& dump = example.dump.emplace();
  const bool barred = split_row(lines[at]).has_bar;
  for (const std::size_t first = at; at < lines.size() && lines[at].is_text(); ++at) {
    const SourceLine& line = lines[at];
    const Row row = split_row(line);
    const bool adjoins =
        !line.after_gap() && !is_label(line) && !is_field_line(line) && !is_entry_line(line);
    if (at > first && (starts_column_trace(line, false) ||
                       !(adjoins || starts_dump(line, !barred || line.after_page_break)))) {
      break;
    }
    dump.add(row.octets, line.number);
    if (row.bad_words == 0) {
      check_text_column(row, line.number, example);
      continue;
    }
    example.dump_intact = false;
    note_unreadable(example.misprints, line.number,
                    "this line of the dump is not pairs of hex digits");
  }
}

bool starts_column_trace(const SourceLine& line, bool announced) {
  if (!line.is_text()) return false;
  const Row row = split_row(line);
  if (!row.has_bar || row.good_words + row.bad_words == 0) return false;
  return announced || (is_title(row.remark) && row.octets.size() < row.remark.size());
}

void read_column_trace(const Lines& lines, std::size_t& at, Example& example) {
  Trace& trace = example.trace.emplace();
  RemarkReader remarks(trace, example);
  for (; at < lines.size() && lines[at].is_text(); ++at) {
    const SourceLine& line = lines[at];
    const Row row = split_row(line);
    // A web page may turn the two columns into cells.
    const bool in_cells = contains(line.text, "\t") && !is_label(line);
    if (!row.has_bar && !in_cells && (line.after_gap() || is_label(line))) break;
    if (!row.has_bar || row.bad_words > 0) {
      example.give_up_trace(line.number);
      continue;
    }
    trace.wire.add(row.octets, line.number);
    remarks.read(row, line.number);
  }
}

bool starts_annotated_octets(const SourceLine& line) {
  Scanner words(line.text);
  if (!line.is_text() || !words.take("0x")) return false;
  words.until("(");
  return words.take("(") && contains_any(words.rest(), {"header", "index", "length"}) &&
         line.text.find('(') < 24;
}

void read_annotated_octets(const Lines& lines, std::size_t& at, Example& example) {
  PrintedOctets& dump = example.dump.emplace();
  std::vector<Step>& steps = example.trace.emplace().steps;
  for (bool string_follows = false; at < lines.size() && lines[at].is_text(); ++at) {
    const SourceLine& line = lines[at];
    if (!starts_annotated_octets(line)) {
      if (line.after_blank || (line.after_page_break && !string_follows)) break;
      dump.add(line.text, line.number);
      string_follows = false;
      continue;
    }
    Scanner columns(line.text);
    for (Scanner words(columns.until("(")); !words.done();) {
      words.take("0x");
      const auto octets = from_hex(words.word());
      dump.add(octets.value_or(""), line.number);
      if (octets) continue;
      example.dump_intact = false;
      note_unreadable(example.misprints, line.number, "this is not an octet");
    }
    const WrappedText remark(columns.rest(), line.number);
    const auto length = number_after(columns.rest(), "length");
    string_follows = length > 0U;
    if (length && !steps.empty()) {
      steps.back().push_back({Claim::Kind::length, remark, *length});
      continue;
    }
    steps.push_back({{Claim::Kind::title, remark}});
    const std::string_view text = columns.rest();
    if (const auto index = number_after(text.substr(text.rfind(',') + 1), "index")) {
      steps.back().push_back({Claim::Kind::index, remark, *index});
    }
  }
}

}  // namespace hpackcheck::spec
