#include "conformance/report/explanation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "conformance/judge/result.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/story/words.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

constexpr std::size_t kOctetsInRow = 8;
constexpr std::size_t kRowsOfSpan = 4;

using Lines = std::vector<std::string>;

std::string row(std::string_view offset, std::string_view octets, std::string_view meaning) {
  std::string line = fmt::format("{:>6}  {:<24} {}", offset, octets, meaning);
  line.erase(line.find_last_not_of(' ') + 1);
  return line;
}

std::string spaced_hex(std::string_view octets) {
  std::string text;
  for (std::size_t at = 0; at < octets.size(); ++at) {
    append_hex(text, octets.substr(at, 1));
    text += ' ';
  }
  return text;
}

std::string show_entry(const Field& field) {
  std::string text = fmt::format("{}: {}", abridged(field.name), abridged(field.value, 160));
  if (field.never_indexed) text += "  [never-indexed]";
  if (field.type > ValueType::text) text += fmt::format("  [{}]", word_for(field.type));
  return text;
}

std::string show_event(const model::Event& event) {
  // In the order of Event::Kind.
  constexpr std::string_view kVerbs[] = {"emits",      "stores",       "evicts",
                                         "references", "unreferences", "cannot store"};
  return fmt::format("-> {} {}", kVerbs[static_cast<std::size_t>(event.kind)],
                     show_entry(event.field));
}

// Keeps the start and the end, which is where a block goes wrong.
void append_listing(std::string& text, const Lines& lines, std::size_t longest) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines.size() > longest && i == longest / 3) {
      text += fmt::format("{:>6}  ({} more lines)\n", "...", lines.size() - longest);
      i += lines.size() - longest;
    }
    text += lines[i] + "\n";
  }
}

// The octets of one block, each instruction followed by what it did.
class Listing {
 public:
  Listing(std::string_view wire, const model::Outcome& outcome, const model::Fault* fault)
      : wire_(wire), outcome_(outcome), fault_(fault) {}

  Lines lines(const std::vector<model::ParsedInstruction>& instructions) {
    auto next = instructions.begin();
    std::size_t read = 0;
    for (const model::Span& span : outcome_.spans) {
      for (; next != instructions.end() && next->offset + next->length <= span.offset; ++next) {
        add_events_before(next->offset + 1);
      }
      add_span(span);
      read = span.offset + span.length;
    }
    add_events_before(wire_.size());
    if (read < wire_.size()) add_span({read, wire_.size() - read, "not read"});
    if (next_event_ < outcome_.events.size()) lines_.push_back(row("", "", "end of the block"));
    add_events_before(std::numeric_limits<std::size_t>::max());
    if (fault_ != nullptr && fault_->offset >= wire_.size()) add_marker(0);
    return std::move(lines_);
  }

 private:
  void add_span(const model::Span& span) {
    std::string meaning = span.meaning;
    if (span.text) meaning += fmt::format(" \"{}\"", abridged(*span.text));
    const std::size_t end = span.offset + span.length;
    std::size_t at = span.offset;
    for (std::size_t count = 0; count == 0 || at < end; ++count, at += kOctetsInRow) {
      const std::size_t size = std::min(kOctetsInRow, end - at);
      const bool faulty = fault_ != nullptr && fault_->offset >= at && fault_->offset < at + size;
      if (count < kRowsOfSpan || faulty || at + size == end) {
        lines_.push_back(
            row(std::to_string(at), spaced_hex(wire_.substr(at, size)), count == 0 ? meaning : ""));
      } else if (count == kRowsOfSpan) {
        lines_.push_back(row("", "...", ""));
      }
      if (faulty) add_marker(fault_->offset - at);
    }
  }

  void add_marker(std::size_t column) {
    lines_.push_back(row("", std::string(3 * column, ' ') + "^^", fault_->cause));
  }

  void add_events_before(std::size_t offset) {
    const std::vector<model::Event>& events = outcome_.events;
    for (; next_event_ < events.size() && events[next_event_].offset < offset; ++next_event_) {
      lines_.push_back(row("", "", show_event(events[next_event_])));
    }
  }

  std::string_view wire_;
  const model::Outcome& outcome_;
  const model::Fault* fault_;
  std::size_t next_event_ = 0;
  Lines lines_;
};

class Explainer {
 public:
  Explainer(const model::Format& format, Context context, const ExplanationOptions& options)
      : decoder_(format, context), options_(options) {}

  // Returns whether the connection goes on.
  bool add_case(const Case& each, std::size_t index) {
    const bool shown = index >= options_.first_case;
    if (shown) add_heading(each, index);
    for (const std::uint32_t setting : each.settings) add_setting(setting, shown);
    if (each.header_list_limit) {
      decoder_.set_list_limit(*each.header_list_limit);
      if (shown) result_.text += fmt::format("  header list limit: {}\n", *each.header_list_limit);
    }
    if (!each.wire) return true;

    const model::Outcome outcome = decoder_.decode(*each.wire, shown);
    const model::Findings& findings = outcome.findings;
    const bool dead = findings.fault || findings.objection;
    if (shown) {
      add_octets(*each.wire, outcome);
    } else if (dead) {
      add_heading(each, index);
    }
    if (shown || dead) add_verdict(outcome);
    if (shown && !dead) add_state();
    result_.rejected |= dead || (shown && outcome.over_limit);
    return !dead;
  }

  Explanation finish() { return std::move(result_); }

 private:
  void add_heading(const Case& each, std::size_t index) {
    std::string& text = result_.text;
    if (!text.empty()) text += "\n";
    text += fmt::format("Case {}", index + 1 - options_.unnumbered);
    if (each.wire) text += ", " + counted(each.wire->size(), "octet", "octets");
    if (!each.description.empty()) text += ": " + abridged(each.description, 160);
    text += "\n";
  }

  void add_setting(std::uint32_t setting, bool shown) {
    const HeaderList before = shown ? decoder_.state().table() : HeaderList{};
    decoder_.resize(setting);
    if (!shown) return;
    result_.text += fmt::format("  SETTINGS_HEADER_TABLE_SIZE: {}\n", setting);
    Lines evictions;
    const std::size_t kept = decoder_.state().table().size();
    for (std::size_t count = before.size(); count > kept; --count) {
      evictions.push_back(
          row("", "", show_event({model::Event::Kind::evicted, before[count - 1]})));
    }
    append_listing(result_.text, evictions, options_.longest_listing);
  }

  void add_octets(const std::string& wire, const model::Outcome& outcome) {
    const model::ParsedBlock parsed = decoder_.format().parse(wire, decoder_.context(), {}, false);
    append_listing(result_.text,
                   Listing(wire, outcome, outcome.findings.rejection()).lines(parsed.instructions),
                   options_.longest_listing);
  }

  void add_verdict(const model::Outcome& outcome) {
    const model::Findings& findings = outcome.findings;
    const auto add = [&](std::string_view who, const model::Fault& fault) {
      result_.text +=
          fmt::format("  {} at offset {}: {}\n    {}; {}\n", who, fault.offset, fault.explanation,
                      fault.cause, citation(decoder_.format().properties().name, fault.section));
    };
    if (findings.objection) add("A decoder may reject it, as ours do,", *findings.objection);
    if (findings.fault) add("A decoder must reject it", *findings.fault);
    if (findings.fault || findings.objection) return;
    for (const std::string& reason : findings.latitude) {
      result_.text += fmt::format("  A decoder may reject it: {}\n", reason);
    }
    if (outcome.over_limit) {
      result_.text += fmt::format("  The list's {} are over the limit (header-list-too-large)\n",
                                  counted(outcome.list_size, "octet", "octets"));
    }
  }

  void add_state() {
    const model::State& state = decoder_.state();
    std::string& text = result_.text;
    text += fmt::format("  Table: {}, {}", counted(state.entry_count(), "entry", "entries"),
                        counted(state.table_size(), "octet", "octets"));
    const bool bounded = state.maximum_size() != std::numeric_limits<std::uint64_t>::max();
    text += bounded ? fmt::format(" of {}\n", state.maximum_size()) : "\n";
    append_listing(text, table_lines(), options_.longest_listing);

    const model::Properties& properties = decoder_.format().properties();
    if (!properties.reference_set) return;
    Lines members;
    for (const Field& field : state.reference_set()) {
      members.push_back(fmt::format("{:>6}  {}", "", show_entry(field)));
    }
    text += fmt::format("  {}: {}\n", properties.groups ? "Header group" : "Reference set",
                        counted(members.size(), "field", "fields"));
    append_listing(text, members, options_.longest_listing);
  }

  // Later instances of a multi-instance value go under the index of their first.
  Lines table_lines() const {
    const model::State& state = decoder_.state();
    const HeaderList fields = state.table();
    Lines lines;
    std::size_t age = 0;
    for (const Field& field : fields) {
      const bool opens =
          age < state.entry_count() && *state.entry(state.dynamic_index(age)) == field;
      const std::string index = opens ? std::to_string(state.dynamic_index(age++)) : "";
      lines.push_back(fmt::format("{:>6}  {}", index, show_entry(field)));
    }
    return lines;
  }

  model::Decoder decoder_;
  const ExplanationOptions& options_;
  Explanation result_;
};

}  // namespace

Explanation explain(const Story& story, const model::Format& format,
                    const ExplanationOptions& options) {
  Explainer explainer(format, story.context, options);
  for (std::size_t index = 0; index < story.cases.size() && index <= options.last_case; ++index) {
    if (!explainer.add_case(story.cases[index], index)) break;
  }
  return explainer.finish();
}

}  // namespace hpackcheck
