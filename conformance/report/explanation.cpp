#include "conformance/report/explanation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "conformance/evidence/pieces.hpp"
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
  // `base` is the offset of `wire` in its block.
  Listing(std::string_view wire, const model::Outcome& outcome, std::size_t base)
      : wire_(wire), outcome_(outcome), fault_(outcome.findings.rejection()), base_(base) {}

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
        lines_.push_back(row(std::to_string(base_ + at), spaced_hex(wire_.substr(at, size)),
                             count == 0 ? meaning : ""));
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
      const model::Event& event = events[next_event_];
      if (event.kind != model::Event::Kind::evicted || event.field != kUnknownEntry)
        lines_.push_back(row("", "", show_event(event)));
    }
  }

  std::string_view wire_;
  const model::Outcome& outcome_;
  const model::Fault* fault_;
  std::size_t base_;
  std::size_t next_event_ = 0;
  Lines lines_;
};

}  // namespace

Explainer::Explainer(const model::Format& format, Context context,
                     const ExplanationOptions& options, Write write)
    : decoder_(format, context), options_(options), write_(std::move(write)) {}

void Explainer::add_case(const Case& each, std::size_t index, bool shown) {
  if (has_ended_) return;
  if (shown) add_heading(each, index);
  for (const std::uint32_t setting : each.settings) add_setting(setting, shown);
  if (each.header_list_limit) {
    decoder_.set_list_limit(list_limit_ = *each.header_list_limit);
    if (shown) text_ += fmt::format("  header list limit: {}\n", *each.header_list_limit);
  }
  if (each.wire) {
    const model::Outcome outcome = add_block(*each.wire, shown);
    has_ended_ = outcome.findings.rejection() != nullptr;
    if (has_ended_ && !shown) add_heading(each, index);
    if (has_ended_ || shown) add_verdict(outcome);
    if (shown && !has_ended_) add_state();
    rejected_ |= has_ended_ || (shown && outcome.over_limit);
  }
  write_(std::exchange(text_, {}));
}

model::Outcome Explainer::add_block(std::string_view wire, bool shown) {
  const TraceOfPiece list = [this](std::string_view piece, std::size_t offset,
                                   const model::Outcome& outcome) {
    const model::ParsedBlock parsed = decoder_.format().parse(piece, decoder_.context(), {}, false);
    append_listing(text_, Listing(piece, outcome, offset).lines(parsed.instructions),
                   options_.longest_listing);
    write_(std::exchange(text_, {}));
  };
  model::Outcome outcome = decode_in_pieces(decoder_, wire, shown ? list : nullptr);
  outcome.over_limit = outcome.list_size > list_limit_;
  // A stand-in is no field that anyone would refuse.
  const auto is_unknown = [](const Field& field) { return field.name == kUnknownEntry.name; };
  if (!outcome.findings.form_is_open &&
      std::any_of(outcome.fields.begin(), outcome.fields.end(), is_unknown))
    outcome.findings.latitude.clear();
  return outcome;
}

void Explainer::add_heading(const Case& each, std::size_t index) {
  text_ += fmt::format("Case {}", index + 1);
  if (each.wire) text_ += ", " + counted(each.wire->size(), "octet", "octets");
  if (!each.description.empty()) text_ += ": " + abridged(each.description, 160);
  text_ += "\n";
}

void Explainer::add_setting(std::uint32_t setting, bool shown) {
  const HeaderList before = shown ? decoder_.state().table() : HeaderList{};
  decoder_.resize(setting);
  if (!shown) return;
  text_ += fmt::format("  SETTINGS_HEADER_TABLE_SIZE: {}\n", setting);
  Lines evictions;
  const std::size_t kept = decoder_.state().table().size();
  for (std::size_t count = before.size(); count > kept; --count) {
    evictions.push_back(row("", "", show_event({model::Event::Kind::evicted, before[count - 1]})));
  }
  append_listing(text_, evictions, options_.longest_listing);
}

void Explainer::add_verdict(const model::Outcome& outcome) {
  const model::Findings& findings = outcome.findings;
  const auto add = [&](std::string_view who, const model::Fault& fault) {
    text_ +=
        fmt::format("  {} at offset {}: {}\n    {}; {}\n", who, fault.offset, fault.explanation,
                    fault.cause, citation(decoder_.format().properties().name, fault.section));
  };
  if (findings.objection) add("A decoder may reject it, as ours do,", *findings.objection);
  if (findings.fault) add("A decoder must reject it", *findings.fault);
  if (findings.fault || findings.objection) return;
  // A list is judged in the direction that it shows, as a PUSH_PROMISE must be.
  const auto objection_in = [&](Context context) {
    return model::list_latitude(decoder_.format(), context, outcome.fields);
  };
  const Context shown = options_.keeps_direction
                            ? decoder_.context()
                            : direction_of(outcome.fields).value_or(decoder_.context());
  const auto misplaced =
      shown == decoder_.context() ? std::nullopt : objection_in(decoder_.context());
  for (const std::string& found : findings.latitude) {
    if (const auto reason = found == misplaced ? objection_in(shown) : found)
      text_ += fmt::format("  A decoder may reject it: {}\n", *reason);
  }
  if (outcome.over_limit) {
    text_ += fmt::format("  The list's {} are over the limit (header-list-too-large)\n",
                         counted(outcome.list_size, "octet", "octets"));
  }
}

void Explainer::add_state() {
  const model::State& state = decoder_.state();
  std::string& text = text_;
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
Lines Explainer::table_lines() const {
  const model::State& state = decoder_.state();
  const HeaderList fields = state.table();
  Lines lines;
  std::size_t age = 0;
  for (const Field& field : fields) {
    if (field == kUnknownEntry && fields.back() == kUnknownEntry) {
      if (&field == &fields.back())
        lines.push_back(fmt::format("{:>6}  (stand-ins for entries that the input lacks)", "..."));
      ++age;
      continue;
    }
    const bool opens = age < state.entry_count() && *state.entry(state.dynamic_index(age)) == field;
    const std::string index = opens ? std::to_string(state.dynamic_index(age++)) : "";
    lines.push_back(fmt::format("{:>6}  {}", index, show_entry(field)));
  }
  return lines;
}

std::string explain(const Story& story, const model::Format& format, std::size_t first_case,
                    const ExplanationOptions& options) {
  std::string text;
  Explainer explainer(format, story.context, options, [&](std::string_view more) { text += more; });
  for (std::size_t index = 0; index < story.cases.size() && !explainer.has_ended(); ++index) {
    if (!text.empty()) text += "\n";
    explainer.add_case(story.cases[index], index, index >= first_case);
  }
  return text;
}

std::string explain_frame(const http2::Frame& frame) {
  std::string text = fmt::format("Frame: {}\n", describe(frame));
  const std::string header = write_frame(frame.type, frame.flags, frame.stream);
  const auto add = [&](std::size_t offset, std::string_view octets, std::string_view meaning) {
    if (octets.empty()) return;
    const bool is_long = octets.size() > kOctetsInRow;
    text +=
        row(std::to_string(offset),
            spaced_hex(octets.substr(0, kOctetsInRow - (is_long ? 1 : 0))) + (is_long ? "..." : ""),
            meaning) +
        "\n";
  };
  add(0, http2::write_number(frame.length, 3), fmt::format("length {}", frame.length));
  add(3, header.substr(3, 2), "type and flags");
  add(5, header.substr(5), fmt::format("stream {}", frame.stream));
  const bool has_content = frame.carries_block() || frame.type == http2::Type::data;
  const std::string_view content = has_content ? content_of(frame) : frame.payload;
  const auto start = static_cast<std::size_t>(content.data() - frame.payload.data());
  const std::size_t end = start + content.size();
  const bool has_priority = frame.type == http2::Type::headers && frame.has(http2::kPriority);
  const std::size_t extra = has_priority ? 5 : frame.type == http2::Type::push_promise ? 4 : 0;
  add(http2::kFrameHeaderSize, frame.payload.substr(0, start - extra), "length of the padding");
  add(http2::kFrameHeaderSize + start - extra, frame.payload.substr(start - extra, extra),
      has_priority ? "priority" : "promised stream");
  add(http2::kFrameHeaderSize + start, content,
      fmt::format("{}, {}", frame.carries_block() ? "fragment of a block" : "payload",
                  counted(content.size(), "octet", "octets")));
  add(http2::kFrameHeaderSize + end, frame.payload.substr(end), "padding");
  return text;
}

}  // namespace hpackcheck
