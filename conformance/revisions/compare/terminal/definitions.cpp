#include <fmt/ranges.h>

#include <map>

#include "conformance/judge/comparison.hpp"
#include "conformance/revisions/compare/terminal.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::compare {
namespace {

using Kind = EntryChange::Kind;

constexpr std::size_t kShownLines = 4;

// One more line takes no more room than saying that it is left out.
std::string first_few(const std::vector<std::string>& lines, bool verbose) {
  const std::size_t shown = verbose || lines.size() <= kShownLines + 1 ? lines.size() : kShownLines;
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) text += "  " + lines[i] + "\n";
  if (shown < lines.size()) text += fmt::format("  {:8} and {} more\n", "", lines.size() - shown);
  return text;
}

std::string show_range(std::uint64_t first, std::size_t count) {
  return count == 1 ? std::to_string(first) : fmt::format("{}-{}", first, first + count - 1);
}

std::string show_entry(std::uint64_t index, const Field& field) {
  const std::string text = fmt::format("{} {}", index, show_field(field));
  return field.type > ValueType::text ? fmt::format("{} as {}", text, word_for(field.type)) : text;
}

std::string show_change(const EntryChange& change) {
  if (change.kind == Kind::added) return show_entry(*change.new_index, *change.new_entry);
  if (change.kind == Kind::removed) return show_entry(*change.old_index, *change.old_entry);
  if (change.kind == Kind::changed) {
    return show_entry(*change.old_index, *change.old_entry) + " to " +
           show_entry(*change.new_index, *change.new_entry);
  }
  return fmt::format("{} to {} ({:+}), {}{}", show_range(*change.old_index, change.count),
                     show_range(*change.new_index, change.count),
                     static_cast<std::int64_t>(*change.new_index - *change.old_index),
                     change.count > 1 ? "from " : "", show_field(*change.old_entry));
}

std::string show_static_table(const Revision& revision, bool verbose) {
  if (revision.entries.empty()) return "Static table: the same\n";
  std::string text = fmt::format("Static table: {} entries, then {}\n",
                                 revision.old_format.tables().static_entries.size(),
                                 revision.new_format.tables().static_entries.size());
  for (const Kind kind : {Kind::added, Kind::removed, Kind::changed, Kind::moved}) {
    std::vector<std::string> lines;
    for (const EntryChange& change : revision.entries) {
      if (change.kind != kind) continue;
      lines.push_back(fmt::format("{:8} {}", word_for(kind), show_change(change)));
    }
    text += first_few(lines, verbose);
  }
  return text;
}

std::string show_code_change(const CodeChange& change) {
  const bool printable = change.symbol >= ' ' && change.symbol <= '~';
  const std::string glyph =
      printable ? fmt::format("'{:c}'", static_cast<char>(change.symbol)) : "";
  return fmt::format("{:3} {:4} {} to {}", change.symbol, glyph, show_bits(change.old_code),
                     show_bits(change.new_code));
}

std::string_view length_word(unsigned was, unsigned is) {
  if (is == was) return "as long";
  if (was == 0) return "added";
  if (is == 0) return "removed";
  return is < was ? "shorter" : "longer";
}

// As in "3 shorter, 1 longer".
std::string show_code_counts(const std::vector<CodeChange>& changes) {
  std::map<std::string_view, std::size_t> counts;
  for (const CodeChange& change : changes)
    ++counts[length_word(change.old_code.length, change.new_code.length)];
  std::vector<std::string> parts;
  for (const std::string_view word : {"shorter", "longer", "as long", "added", "removed"}) {
    if (counts[word] > 0) parts.push_back(fmt::format("{} {}", counts[word], word));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string show_code(const Revision& revision, Context context, std::string_view title,
                      bool verbose) {
  const std::vector<CodeChange>& changes = revision.codes.at(context);
  const bool had = !revision.old_format.tables().code(context).empty();
  const bool has = !revision.new_format.tables().code(context).empty();
  if (changes.empty()) return fmt::format("{}: {}\n", title, has ? "the same" : "none in either");
  if (had != has) {
    return fmt::format("{}: only in {}\n", title, had ? revision.old_name() : revision.new_name());
  }
  std::string text =
      fmt::format("{}: {} ({})\n", title, counted(changes.size(), "code differs", "codes differ"),
                  show_code_counts(changes));
  // The first few rows of a wholly new code say nothing.
  if (!verbose && changes.size() > 2 * kShownLines) return text;
  for (const CodeChange& change : changes) text += "  " + show_code_change(change) + "\n";
  return text;
}

std::string show_codes(const Revision& revision, bool verbose) {
  const auto& requests = revision.codes.at(Context::request);
  const bool one_sided = revision.old_format.tables().code(Context::request).empty() !=
                         revision.new_format.tables().code(Context::request).empty();
  if (one_sided || requests == revision.codes.at(Context::response)) {
    return show_code(revision, Context::request, "Huffman code", verbose);
  }
  return show_code(revision, Context::request, "Huffman code of requests", verbose) +
         show_code(revision, Context::response, "Huffman code of responses", verbose);
}

std::string show_properties(const Revision& revision) {
  const auto side = [&](std::string Disagreement::*text) {
    std::vector<std::string> named;
    for (const Disagreement& each : revision.properties) {
      const std::string& value = each.*text;
      if (value != "no") named.push_back(each.subject + (value == "yes" ? "" : " " + value));
    }
    return named.empty() ? "none" : fmt::format("{}", fmt::join(named, ", "));
  };
  return "  properties\n" +
         side_by_side(revision, 4, side(&Disagreement::old_text), side(&Disagreement::new_text));
}

std::string show_rules(const Revision& revision) {
  if (revision.rules.empty() && revision.properties.empty()) return "Rules: the same\n";
  std::string text = "Rules that differ\n";
  for (const Disagreement& rule : revision.rules) {
    text += "  " + rule.subject + "\n" + side_by_side(revision, 4, rule.old_text, rule.new_text);
  }
  return revision.properties.empty() ? text : text + show_properties(revision);
}

}  // namespace

std::string show_definitions(const Revision& revision, bool verbose) {
  return show_static_table(revision, verbose) + show_codes(revision, verbose) +
         show_rules(revision);
}

}  // namespace hpackcheck::compare
