#include "conformance/report/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "conformance/judge/result.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/story/words.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {

std::string listing_row(std::string_view offset, std::string_view octets,
                        std::string_view meaning) {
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

std::string_view verb_of(const model::Event& event) {
  // In the order of Event::Kind.
  constexpr std::string_view kVerbs[] = {"emits",      "stores",       "evicts",
                                         "references", "unreferences", "cannot store"};
  return kVerbs[static_cast<std::size_t>(event.kind)];
}

void append_listing(std::string& text, const Lines& lines, std::size_t longest) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines.size() > longest && i == longest / 3) {
      text += fmt::format("{:>6}  ({} more lines)\n", "...", lines.size() - longest);
      i += lines.size() - longest;
    }
    text += lines[i] + "\n";
  }
}

void Listing::mark_instruction(std::size_t offset, std::size_t length) {
  instructions_.push_back({offset, offset + length});
}

void Listing::add_effect(std::size_t offset, std::string text) {
  effects_.push_back({offset, std::move(text)});
}

Lines Listing::lines(const std::vector<model::Span>& spans, const std::string& rest) && {
  auto next = instructions_.begin();
  std::size_t read = 0;
  for (const model::Span& span : spans) {
    for (; next != instructions_.end() && next->end <= span.offset; ++next)
      add_effects_before(next->offset + 1);
    add_span(span);
    read = span.offset + span.length;
  }
  add_effects_before(wire_.size());
  if (read < wire_.size()) add_span({read, wire_.size() - read, rest});
  if (next_effect_ < effects_.size()) lines_.push_back(listing_row("", "", "end of the block"));
  add_effects_before(std::numeric_limits<std::size_t>::max());
  if (fault_ != nullptr && fault_->offset >= wire_.size()) add_marker(0);
  return std::move(lines_);
}

void Listing::add_span(const model::Span& span) {
  constexpr std::size_t kRowsOfSpan = 4;
  std::string meaning = span.meaning;
  if (span.text) meaning += fmt::format(" \"{}\"", abridged(*span.text));
  const std::size_t end = span.offset + span.length;
  std::size_t at = span.offset;
  for (std::size_t count = 0; count == 0 || at < end; ++count, at += kOctetsInRow) {
    const std::size_t size = std::min(kOctetsInRow, end - at);
    const bool faulty = fault_ != nullptr && fault_->offset >= at && fault_->offset < at + size;
    if (count < kRowsOfSpan || faulty || at + size == end) {
      lines_.push_back(listing_row(std::to_string(base_ + at), spaced_hex(wire_.substr(at, size)),
                                   count == 0 ? meaning : ""));
    } else if (count == kRowsOfSpan) {
      lines_.push_back(listing_row("", "...", ""));
    }
    if (faulty) add_marker(fault_->offset - at);
  }
}

void Listing::add_marker(std::size_t column) {
  lines_.push_back(listing_row("", std::string(3 * column, ' ') + "^^", fault_->cause));
}

void Listing::add_effects_before(std::size_t offset) {
  for (; next_effect_ < effects_.size() && effects_[next_effect_].offset < offset; ++next_effect_)
    lines_.push_back(listing_row("", "", effects_[next_effect_].text));
}

std::string verdict_on_octets(const model::Findings& findings, const model::Format& format,
                              std::string_view reader) {
  std::string text;
  const auto add = [&](std::string_view duty, const model::Fault& fault) {
    text += fmt::format("  {} {} at offset {}: {}\n    {}; {}\n", reader, duty, fault.offset,
                        fault.explanation, fault.cause,
                        citation(format.properties().name, fault.section));
  };
  if (findings.objection) add("may reject it, as ours do,", *findings.objection);
  if (findings.fault) add("must reject it", *findings.fault);
  if (!text.empty()) return text;
  for (const std::string& reason : findings.latitude)
    text += fmt::format("  {} may reject it: {}\n", reader, reason);
  return text;
}

std::string verdict_on_list(const model::Outcome& outcome, const model::Format& format,
                            Context context, bool keeps_direction) {
  if (outcome.findings.rejection() != nullptr)
    return verdict_on_octets(outcome.findings, format, "A decoder");
  // A PUSH_PROMISE holds a request among responses.
  const Context shown = keeps_direction ? context : direction_of(outcome.fields).value_or(context);
  const auto misplaced =
      shown == context ? std::nullopt : model::list_latitude(format, context, outcome.fields);
  std::string text;
  for (const std::string& found : outcome.findings.latitude) {
    if (const auto reason =
            found == misplaced ? model::list_latitude(format, shown, outcome.fields) : found)
      text += fmt::format("  A decoder may reject it: {}\n", *reason);
  }
  if (outcome.over_limit) {
    text += fmt::format("  The list's {} are over the limit (header-list-too-large)\n",
                        counted(outcome.list_size, "octet", "octets"));
  }
  return text;
}

}  // namespace hpackcheck
