#include "conformance/revisions/compare/baseline.hpp"

#include <fmt/ranges.h>

#include "conformance/revisions/compare/json.hpp"
#include "conformance/support/json/json.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::compare {
namespace {

using Facts = Baseline::Facts;
using Keys = std::initializer_list<std::string_view>;
using json::Value;

// Collects the facts of one JSON object. Most are optional, as they are only compared.
class FactReader {
 public:
  FactReader(const Value& object, Facts& facts, std::string prefix = "")
      : object_(object), facts_(facts), prefix_(std::move(prefix)) {}

  void numbers(Keys keys) {
    add(keys, [](const Value& value) { return std::to_string(value.number()); });
  }
  void texts(Keys keys) {
    add(keys, [](const Value& value) { return '"' + escaped(value.string()) + '"'; });
  }
  void flag(std::string_view key) {
    add({key}, [](const Value& value) { return value.boolean() ? "true" : "false"; });
  }
  template <typename Enum>
  void word(std::string_view key) {
    constexpr auto kWords = words_for(Enum{});
    facts_[prefix_ + std::string(key)] = kWords[required(key).choice(kWords)];
  }
  void object(std::string_view key, void (*read)(FactReader&)) {
    if (const std::optional<Value> value = find(key)) {
      FactReader inner(*value, facts_, fmt::format("{}{}.", prefix_, key));
      read(inner);
      inner.finish();
    }
  }
  std::optional<Value> find(std::string_view key) {
    known_.push_back(key);
    const std::optional<Value> value = object_.find(key);
    return value && value->kind() != json::Kind::null ? value : std::nullopt;
  }
  // If the key is missing, a misspelling of it makes the better message.
  Value required(std::string_view key) {
    if (!find(key)) finish();
    return object_.at(key);
  }
  void ignore(Keys keys) { known_.insert(known_.end(), keys); }

  void finish() const { object_.check_keys(known_); }

 private:
  template <typename Show>
  void add(Keys keys, Show show) {
    for (const std::string_view key : keys) {
      if (const auto value = find(key)) facts_[prefix_ + std::string(key)] = show(*value);
    }
  }

  Value object_;
  Facts& facts_;
  std::string prefix_;
  std::vector<std::string_view> known_;
};

// Each of these returns what its record is about.
std::string read_entry(FactReader& record) {
  record.word<EntryChange::Kind>("change");
  record.numbers({"old_index", "new_index", "count"});
  record.texts({"old_name", "old_value", "old_type", "new_name", "new_value", "new_type"});
  if (const auto index = record.find("old_index"))
    return fmt::format("old index {}", index->number());
  return fmt::format("new index {}", record.required("new_index").number());
}

std::string read_code(FactReader& record) {
  record.texts({"old", "new"});
  return fmt::format("symbol {}", record.required("symbol").number());
}

std::string read_rule(FactReader& record) {
  record.ignore({"old", "new"});
  return escaped(record.required("topic").string());
}

std::string read_property(FactReader& record) {
  record.texts({"old", "new"});
  return escaped(record.required("name").string());
}

void read_parting(FactReader& parting) {
  parting.numbers({"case", "offset"});
  parting.word<Parting::Aspect>("aspect");
  parting.ignore({"old", "new"});
}

void read_rejection(FactReader& rejection) {
  rejection.numbers({"case", "offset"});
  rejection.texts({"cause"});
  rejection.flag("required");
  rejection.ignore({"section", "explanation"});
}

std::string read_story(FactReader& record) {
  record.word<Rereading::Verdict>("verdict");
  record.numbers({"case"});
  record.texts({"fields_digest"});
  record.object("parting", read_parting);
  record.object("old_rejection", read_rejection);
  record.object("new_rejection", read_rejection);
  record.ignore({"old_fields", "new_fields", "symptom"});
  return escaped(record.required("id").string());
}

std::string read_sizes(FactReader& record) {
  record.numbers({"lists", "left_out", "plain_octets", "old_octets", "new_octets"});
  return "";
}

struct Part {
  std::string_view key;
  std::string (*read)(FactReader&);
  bool single = false;  // One record, rather than an array of them.
};

// In the order in which their changes are reported.
constexpr Part kParts[] = {
    {"static_table", read_entry}, {"request_code", read_code},   {"response_code", read_code},
    {"rules", read_rule},         {"properties", read_property}, {"stories", read_story},
    {"sizes", read_sizes, true},
};

Baseline::Records read_part(const Part& part, const Value& value) {
  Baseline::Records records;
  const auto add = [&](const Value& object) {
    Facts facts;
    FactReader reader(object, facts);
    const std::string subject = part.read(reader);
    reader.finish();
    if (!records.emplace(subject, std::move(facts)).second) {
      object.fail(fmt::format("\"{}\" lists {} twice", part.key, subject));
    }
    return true;
  };
  if (part.single) {
    add(value);
  } else {
    value.elements(add);
  }
  return records;
}

void check_outline(const Value& root) {
  std::vector<std::string_view> keys{"version", "old", "new", "summary"};
  for (const Part& part : kParts) keys.push_back(part.key);
  root.require(json::Kind::object);
  const std::optional<Value> version = root.find("version");
  if (version && version->number() != kBaselineVersion) {
    version->fail(fmt::format("this baseline has version {}, and this hpackcheck reads version {}",
                              version->number(), kBaselineVersion));
  }
  root.check_keys(keys);
  if (!version) root.fail("this is not a baseline of `compare`: it lacks the key \"version\"");
}

std::string show_facts(const Facts& facts) {
  std::vector<std::string> shown;
  for (const auto& [key, value] : facts) shown.push_back(key + " " + value);
  return shown.empty() ? "" : fmt::format(" ({})", fmt::join(shown, ", "));
}

// Calls `visit(key, before, after)` for each key whose values differ; a missing value is null.
template <typename Map, typename Visit>
void for_each_difference(const Map& before, const Map& after, Visit visit) {
  for (const auto& [key, value] : before) {
    const auto found = after.find(key);
    const auto* other = found == after.end() ? nullptr : &found->second;
    if (other == nullptr || *other != value) visit(key, &value, other);
  }
  for (const auto& [key, value] : after) {
    if (!before.contains(key)) visit(key, nullptr, &value);
  }
}

std::string show_change(const Facts* before, const Facts* after) {
  if (before == nullptr) return "not in the baseline" + show_facts(*after);
  if (after == nullptr) return "only in the baseline" + show_facts(*before);
  std::vector<std::string> changes;
  for_each_difference(
      *before, *after, [&](const std::string& key, const std::string* was, const std::string* is) {
        // The rest follows from a verdict, so that comes first.
        changes.insert(
            key == "verdict" ? changes.begin() : changes.end(),
            fmt::format("{} was {}, is now {}", key, was ? *was : "absent", is ? *is : "absent"));
      });
  return fmt::format("{}", fmt::join(changes, "; "));
}

}  // namespace

Baseline read_baseline(std::string_view text, std::string_view source) {
  const json::Document document(text, source);
  const Value root = document.root();
  check_outline(root);
  Baseline baseline;
  baseline.formats = escaped(root.at("old").string()) + " to ";
  baseline.formats += escaped(root.at("new").string());
  for (const Part& part : kParts) {
    const Value value = root.at(part.key);
    if (value.kind() != json::Kind::null) baseline.parts[part.key] = read_part(part, value);
  }
  return baseline;
}

std::vector<std::string> changes_since(const Baseline& baseline, const Revision& revision) {
  const Baseline current = read_baseline(write_baseline(revision), "the result");
  if (baseline.formats != current.formats) {
    return {
        fmt::format("formats: the baseline is for {}, not {}", baseline.formats, current.formats)};
  }
  std::vector<std::string> lines;
  for (const Part& part : kParts) {
    if (!baseline.parts.contains(part.key) || !current.parts.contains(part.key)) continue;
    for_each_difference(
        baseline.parts.at(part.key), current.parts.at(part.key),
        [&](const std::string& subject, const Facts* before, const Facts* after) {
          lines.push_back(fmt::format("{}{}{}: {}", part.key, subject.empty() ? "" : ", ", subject,
                                      show_change(before, after)));
        });
  }
  return lines;
}

}  // namespace hpackcheck::compare
