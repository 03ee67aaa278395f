#include "conformance/revisions/compare/definitions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/model/huffman.hpp"

namespace hpackcheck::compare {
namespace {

bool same_entry(const Field& left, const Field& right) {
  const bool typed = left.type != ValueType::unstated && right.type != ValueType::unstated;
  return left.name == right.name && left.value == right.value &&
         (!typed || left.type == right.type);
}

using Partners = std::vector<std::optional<std::size_t>>;

bool is_taken(const Partners& partners, std::size_t to) {
  return std::find(partners.begin(), partners.end(), to) != partners.end();
}

// For each position of the old table, the position in the new one that continues it.
Partners partners_of(const HeaderList& before, const HeaderList& after) {
  Partners partners(before.size());
  for (std::size_t from = 0; from < before.size(); ++from) {
    for (std::size_t to = 0; to < after.size() && !partners[from]; ++to) {
      if (same_entry(before[from], after[to]) && !is_taken(partners, to)) partners[from] = to;
    }
  }
  // A replacement follows the same entry, and keeps the name or precedes the same entry too.
  for (std::size_t from = 0; from < before.size(); ++from) {
    const std::optional<std::size_t> previous = from == 0 ? std::nullopt : partners[from - 1];
    if (partners[from] || (from > 0 && !previous)) continue;
    const std::size_t to = previous ? *previous + 1 : 0;
    if (to >= after.size() || is_taken(partners, to)) continue;
    const auto next = from + 1 == before.size() ? after.size() : partners[from + 1];
    if (before[from].name == after[to].name || next == to + 1) partners[from] = to;
  }
  return partners;
}

bool continues(const EntryChange& range, const EntryChange& next) {
  return range.kind == EntryChange::Kind::moved && next.kind == range.kind &&
         next.old_index == *range.old_index + range.count &&
         next.new_index == *range.new_index + range.count;
}

model::HuffmanSymbol code_for(const model::HuffmanTable& table, std::size_t symbol) {
  return model::has_code(table, symbol) ? table[symbol] : model::HuffmanSymbol{};
}

std::vector<Disagreement> disagreements(const std::vector<model::Rule>& old_rules,
                                        const std::vector<model::Rule>& new_rules) {
  constexpr const char* kSilent = "no such rule";
  std::vector<Disagreement> all;
  all.reserve(old_rules.size());
  for (const model::Rule& rule : old_rules) all.push_back({rule.topic, rule.statement, kSilent});
  for (const model::Rule& rule : new_rules) {
    const auto known = std::find_if(all.begin(), all.end(), [&](const Disagreement& each) {
      return each.subject == rule.topic;
    });
    if (known == all.end()) {
      all.push_back({rule.topic, kSilent, rule.statement});
    } else {
      known->new_text = rule.statement;
    }
  }
  std::erase_if(all, [](const Disagreement& each) { return each.old_text == each.new_text; });
  return all;
}

// Baselines hold these names.
std::vector<model::Rule> properties_of(const model::Properties& format) {
  const auto flag = [](bool value) { return value ? "yes" : "no"; };
  const auto number = [](std::optional<std::uint32_t> value) {
    return value ? std::to_string(*value) : "none";
  };
  return {
      {"ordered", flag(format.ordered)},
      {"streams", flag(format.streams)},
      {"crumbles-cookies", flag(format.crumbles_cookies)},
      {"splits-nul-values", flag(format.splits_nul_values)},
      {"lowers-names", flag(format.lowers_names)},
      {"size-updates", flag(format.size_updates)},
      {"never-indexed", flag(format.never_indexed)},
      {"reference-set", flag(format.reference_set)},
      {"clears-references", flag(format.clears_references)},
      {"ranges", flag(format.ranges)},
      {"groups", flag(format.groups)},
      {"ephemeral-toggles", flag(format.ephemeral_toggles)},
      {"typed-values", flag(format.typed_values)},
      {"runs", flag(format.runs)},
      {"optional-huffman", flag(format.optional_huffman)},
      {"length-prefixes", flag(format.length_prefixes)},
      {"prefix-integers", flag(format.prefix_integers)},
      {"token-names", flag(format.token_names)},
      {"default-table-size", number(format.default_table_size)},
      {"entry-limit", number(format.entry_limit)},
      {"entry-overhead", number(format.entry_overhead)},
  };
}

std::vector<EntryChange> compare_static_tables(const model::Format& old_format,
                                               const model::Format& new_format) {
  using Kind = EntryChange::Kind;
  const HeaderList& old_entries = old_format.tables().static_entries;
  const HeaderList& new_entries = new_format.tables().static_entries;
  const auto old_state = old_format.new_state();
  const auto new_state = new_format.new_state();
  const Partners partners = partners_of(old_entries, new_entries);

  std::vector<EntryChange> changes;
  for (std::size_t from = 0; from < old_entries.size(); ++from) {
    EntryChange change{.kind = Kind::removed,
                       .old_index = old_state->static_index(from),
                       .old_entry = old_entries[from]};
    if (const std::optional<std::size_t> to = partners[from]) {
      change.kind = same_entry(old_entries[from], new_entries[*to]) ? Kind::moved : Kind::changed;
      change.new_index = new_state->static_index(*to);
      change.new_entry = new_entries[*to];
    }
    if (change.kind == Kind::moved && change.old_index == change.new_index) continue;
    if (!changes.empty() && continues(changes.back(), change)) {
      ++changes.back().count;
    } else {
      changes.push_back(std::move(change));
    }
  }
  for (std::size_t to = 0; to < new_entries.size(); ++to) {
    if (is_taken(partners, to)) continue;
    changes.push_back({.new_index = new_state->static_index(to), .new_entry = new_entries[to]});
  }
  std::stable_sort(changes.begin(), changes.end(),
                   [](const auto& left, const auto& right) { return left.kind < right.kind; });
  return changes;
}

std::vector<CodeChange> compare_codes(const model::HuffmanTable& old_table,
                                      const model::HuffmanTable& new_table) {
  std::vector<CodeChange> changes;
  for (std::size_t symbol = 0; symbol < std::max(old_table.size(), new_table.size()); ++symbol) {
    const CodeChange change{symbol, code_for(old_table, symbol), code_for(new_table, symbol)};
    if (change.old_code != change.new_code) changes.push_back(change);
  }
  return changes;
}

}  // namespace

std::string show_bits(model::HuffmanSymbol code) {
  return code.length == 0 ? "none" : fmt::format("{:0{}b}", code.bits, code.length);
}

Definitions::Definitions(const model::Format& from, const model::Format& to)
    : old_format(from),
      new_format(to),
      entries(compare_static_tables(from, to)),
      rules(disagreements(from.properties().rules, to.properties().rules)),
      properties(disagreements(properties_of(from.properties()), properties_of(to.properties()))) {
  for (const Context context : {Context::request, Context::response}) {
    codes[context] = compare_codes(from.tables().code(context), to.tables().code(context));
  }
}

}  // namespace hpackcheck::compare
