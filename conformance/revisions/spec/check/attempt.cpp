#include "conformance/revisions/spec/check/attempt.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/judge/comparison.hpp"
#include "conformance/revisions/spec/check/alignment.hpp"
#include "conformance/revisions/spec/read/scanner.hpp"
#include "conformance/revisions/spec/read/tables.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::spec {
namespace {

HeaderList fields_of(const PrintedList& list) {
  HeaderList fields;
  for (const PrintedField& row : list.rows) fields.push_back(row.text.field());
  return fields;
}

std::string show_lines(std::size_t first, std::size_t last) {
  if (first == last) return fmt::format(" (line {})", first);
  return fmt::format(" (lines {} to {})", first, last);
}

class Judge {
 public:
  explicit Judge(Attempt& attempt)
      : attempt_(attempt),
        findings_(attempt.findings),
        format_(attempt.decoder.format().properties()) {}

  HeaderList check_list(const PrintedList& list, std::string_view title) {
    HeaderList fields = fields_of(list);
    const std::size_t before = findings_.size();
    const HeaderList& actual = attempt_.outcome.fields;
    if (compare_lists(fields, actual, loose_equality(format_))) {
      fields =
          compare(list, actual, pair_up(list, actual, format_.ordered), title, "the block gives");
    }
    attempt_.gives_a_list |= findings_.size() == before;
    return fields;
  }

  HeaderList check_references(const PrintedList& list, const model::State& state) {
    const HeaderList actual = state.reference_set();
    const std::vector<Pairing> pairs = pair_up(list, actual, false);
    for (const Pairing& pair : pairs) {
      if (pair.equal) check_index(list.rows[pair.place], state, "the reference set");
    }
    return compare(list, actual, pairs, "the reference set", "decoding leaves");
  }

  HeaderList check_table(PrintedList list) {
    const model::State& state = attempt_.decoder.state();
    const HeaderList actual = state.table();
    if (list.whole_index_space && list.rows.size() > actual.size()) {
      for (std::size_t row = actual.size(); row < list.rows.size(); ++row) {
        if (!check_index(list.rows[row], state, "the static part of the table")) break;
      }
      list.rows.resize(actual.size());
    }
    const std::vector<Pairing> pairs = pair_up(list, actual, true);
    for (const Pairing& pair : pairs) {
      if (pair.equal && pair.actual) check_entry(list.rows[pair.place], actual, *pair.actual);
    }
    if (list.size && list.size->value != state.table_size()) {
      note_misprint(findings_, list.size->line,
                    "the table size is given as {}, but decoding leaves {}", list.size->value,
                    state.table_size());
    }
    return compare(list, actual, pairs, "the table", "decoding leaves");
  }

 private:
  static std::vector<Pairing> pair_up(const PrintedList& list, const HeaderList& actual,
                                      bool ordered) {
    const HeaderList printed = fields_of(list);
    std::vector<std::string> texts;
    for (const Field& field : actual) texts.push_back(as_printed(field));
    const auto equal = [&](std::size_t p, std::size_t a) {
      return !list.rows[p].text.departure(texts[a]);
    };
    const auto alike = [&](std::size_t p, std::size_t a) {
      return printed[p].name == actual[a].name || printed[p].value == actual[a].value;
    };
    // Past the most that can be printed, one field is enough to show that there are more.
    const std::size_t count = std::min(actual.size(), kMostRows + 1);
    return ordered ? align_in_order(list.rows.size(), count, equal)
                   : align_as_sets(list.rows.size(), count, equal, alike);
  }

  // Where the dump has the instruction that emits a field, if it has one.
  std::string origin_of(const Field& field) const {
    for (const model::Event& event : attempt_.outcome.events) {
      if (event.kind != model::Event::Kind::emitted || event.field != field) continue;
      for (const model::ParsedInstruction& parsed : attempt_.parsed.instructions) {
        if (parsed.offset != event.offset) continue;
        return show_lines(attempt_.wire.line_at(parsed.offset),
                          attempt_.wire.line_at(parsed.offset + parsed.length - 1));
      }
      break;
    }
    return "";
  }

  // Returns the printed fields, with each wrapped one spelt as the field that it matches.
  HeaderList compare(const PrintedList& list, const HeaderList& actual,
                     const std::vector<Pairing>& pairs, std::string_view title,
                     std::string_view verb) {
    HeaderList fields;
    for (const Pairing& pair : pairs) {
      const Field* real = pair.actual ? &actual[*pair.actual] : nullptr;
      if (!pair.printed) {
        if (real) note_gap(list, pair.place, title, verb, *real);
        continue;
      }
      const WrappedText& text = list.rows[*pair.printed].text;
      fields.push_back(pair.equal && real ? Field{real->name, real->value} : text.field());
      if (!real) {
        note_misprint(findings_, text.line(), "{} has one field too many: {}", title,
                      show_field(fields.back()));
      } else if (const auto line = text.departure(*real)) {
        note_misprint(findings_, *line, "{}{} has {}{}", title,
                      text.line_count() > 1 ? show_lines(text.line(), text.last_line()) : "",
                      show_contrast(fields.back(), verb, *real), origin_of(*real));
      }
    }
    return fields;
  }

  void note_gap(const PrintedList& list, std::size_t place, std::string_view title,
                std::string_view verb, const Field& missing) {
    const std::size_t last = list.rows.empty() ? list.line : list.rows.back().text.last_line();
    note_misprint(findings_, place < list.rows.size() ? list.rows[place].text.line() : last,
                  "{}{} lacks {}, which {}{}", title, show_lines(list.line, last),
                  show_field(missing), verb, origin_of(missing));
  }

  bool check_index(const PrintedField& row, const model::State& state, std::string_view title) {
    if (!row.index) return true;
    const Field* entry = state.entry(*row.index);
    if (entry && !row.text.departure(*entry)) return true;
    note_misprint(findings_, row.text.line(), "{} has {} at index {}, which holds {}", title,
                  show_field(row.text.field()), *row.index, entry ? show_field(*entry) : "nothing");
    return false;
  }

  // Entries are numbered from 1, or by their index.
  void check_entry(const PrintedField& row, const HeaderList& table, std::size_t age) {
    const Field& entry = table[age];
    if (row.index && *row.index != age + 1 &&
        *row.index != attempt_.decoder.state().dynamic_index(age)) {
      note_misprint(findings_, row.text.line(), "{} is numbered {}, but is entry {} of the table",
                    show_field(entry), *row.index, age + 1);
    }
    const std::size_t size = field_size(entry.name, entry.value, format_.entry_overhead);
    if (row.size && *row.size != size) {
      note_misprint(findings_, row.text.line(), "the size of {} is given as {}, but is {}",
                    show_field(entry), *row.size, size);
    }
  }

  Attempt& attempt_;
  Findings& findings_;
  const model::Properties& format_;
};

}  // namespace

std::string show_contrast(const Field& printed, std::string_view verb, const Field& actual) {
  constexpr std::size_t kFarIn = 24;
  std::string text = fmt::format("{}, but {} {}", show_field(printed), verb, show_field(actual));
  const std::string& left = printed.value;
  const std::string& right = actual.value;
  const std::size_t at = common_length(left, right);
  if (at < kFarIn || left == right) return text;
  return text + fmt::format("; they part at \"{}\" and \"{}\"", escaped(left.substr(at, 8)),
                            escaped(right.substr(at, 8)));
}

Attempt attempt(const Example& example, const PrintedOctets& wire, const model::Decoder& before) {
  Attempt result{wire, before};
  result.parsed = before.format().parse(wire.octets, before.context(), {}, true);
  result.outcome = result.decoder.decode(wire.octets, true);
  Judge judge(result);
  Case& printed = result.printed;
  if (example.references_before) judge.check_references(*example.references_before, before.state());
  if (example.input) printed.headers = judge.check_list(*example.input, "the list to encode");
  if (example.trace && example.trace->intact) {
    const std::size_t others = result.findings.size();
    check_steps(example.trace->steps, result);
    result.trace_findings = result.findings.size() - others;
  }
  if (example.table) printed.table = judge.check_table(*example.table);
  if (example.table && example.table->size) printed.table_size = example.table->size->value;
  if (example.table && example.table->rows.empty() && !printed.table_size) printed.table_size = 0;
  if (example.references_after) {
    printed.reference_set =
        judge.check_references(*example.references_after, result.decoder.state());
  }
  if (example.decoded) printed.headers = judge.check_list(*example.decoded, "the decoded list");
  if (const auto& fault = result.outcome.findings.fault) {
    result.findings.clear();
    note_misprint(result.findings, wire.line_at(fault->offset),
                  "the block is rejected at offset {}: {} ({})", fault->offset, fault->explanation,
                  fault->cause);
  }
  return result;
}

}  // namespace hpackcheck::spec
