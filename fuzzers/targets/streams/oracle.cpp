#include "fuzzers/targets/streams/oracle.hpp"

#include <algorithm>
#include <utility>

#include "conformance/model/rfc9204/parser.hpp"

namespace hpackcheck::fuzz {
namespace {

using Feedback = qpack::DecoderInstruction::Kind;

constexpr const char* kHoldsTooMuch = "held-sections-too-large";

}  // namespace

StreamOracle::StreamOracle(const model::Format& format, const codec::qpack::DecoderOptions& options)
    : format_(format),
      options_(options),
      limits_{options.limits.integer_value, options.limits.integer_octets,
              options.limits.string_length, kLargestList, 4 * kLargestList},
      model_(format, {options.settings.max_table_capacity, options.settings.blocked_streams},
             Context::request, limits_) {}

StreamOracle::Verdicts StreamOracle::decode(std::uint64_t stream, std::string_view part, bool last,
                                            FieldLog& fields) {
  Section& section = sections_[stream];
  if (section.whole) drop(stream, {State::refused, kHoldsTooMuch});  // It starts behind a held one.
  section.whole = last;
  if (section.stage == Section::Stage::dropped) return {section.refusal};
  section.unread += part;
  if (section.stage == Section::Stage::prefix) {
    if (std::optional<Verdicts> verdicts = read_prefix(stream, section))
      return std::move(*verdicts);
  }
  if (section.stage == Section::Stage::lines) return read_lines(stream, section, fields);
  if (held_octets() > options_.limits.held_sections) return {{State::refused, kHoldsTooMuch}};
  return {{State::blocked}};
}

StreamOracle::Verdicts StreamOracle::resume(std::uint64_t stream, FieldLog& fields) {
  if (!model_.holds(stream)) return {{State::partial}};
  if (!model_.is_unblocked(stream)) return {{State::blocked}};
  model_.cancel(stream);
  Section& section = sections_.at(stream);
  section.stage = Section::Stage::lines;
  return read_lines(stream, section, fields);
}

// Nothing if it is whole and valid.
std::optional<StreamOracle::Verdicts> StreamOracle::read_prefix(std::uint64_t stream,
                                                                Section& section) {
  model::Cursor cursor =
      qpack::cursor_over(section.unread, format_, Context::request, limits_, false);
  qpack::SectionReader reader(cursor, format_, table(), options_.settings.max_table_capacity);
  section.insert_count = table().insert_count();
  reader.read_prefix(section.insert_count);
  if (cursor.findings().rejection() != nullptr) return judge(stream, cursor.findings());
  section.required_insert_count = reader.required_insert_count();
  section.prefix = cursor.since(0);
  section.unread.erase(0, section.prefix.size());
  section.stage = Section::Stage::lines;
  if (section.required_insert_count <= section.insert_count) return std::nullopt;
  const qpack::SectionOutcome outcome = model_.read_section(stream, section.prefix);
  if (!outcome.blocked) return judge(stream, outcome.findings);
  section.stage = Section::Stage::held;
  return std::nullopt;
}

StreamOracle::Verdicts StreamOracle::read_lines(std::uint64_t stream, Section& section,
                                                FieldLog& fields) {
  const std::string wire = section.prefix + section.unread;
  model::Cursor cursor = qpack::cursor_over(wire, format_, Context::request, limits_, false);
  qpack::SectionReader reader(cursor, format_, table(), options_.settings.max_table_capacity);
  reader.read_prefix(section.insert_count);
  std::size_t end = cursor.offset();
  while (!cursor.at_end()) {
    const std::optional<qpack::SectionReader::Line> line = reader.read_line();
    if (cursor.findings().rejection() != nullptr) break;
    emit(line.value(), end, section, fields);
    end = cursor.offset();
  }
  section.unread = std::string_view(wire).substr(end);
  const std::uint64_t read_before = section.read_lines;
  section.read_lines += end - section.prefix.size();
  if (cursor.findings().rejection() == nullptr) {
    if (!section.whole) return {{State::partial}};
    return {section.refusal.cause.empty() ? Verdict{State::decoded} : section.refusal};
  }
  Verdicts verdicts = judge(stream, cursor.findings());
  if (verdicts.due.offset) *verdicts.due.offset += read_before;
  // An entry may go while the value beside its name is arriving. That shows when the line is whole.
  if (verdicts.due.cause == "entry-evicted" && end == section.prefix.size() && section.was_cut) {
    verdicts.allowed = at_a_cut(stream);
  }
  return verdicts;
}

void StreamOracle::emit(const qpack::SectionReader::Line& read, std::size_t offset,
                        Section& section, FieldLog& fields) const {
  const qpack::Layout& layout = qpack::layout_of(read.line.kind);
  const std::string& name = layout.has_name() ? read.line.name.octets : read.entry->name;
  const std::string& value = layout.has_value() ? read.line.value.octets : read.entry->value;
  section.list_size += field_size(name, value);
  if (section.list_size <= options_.limits.header_list) {
    fields.on_field({name, value, read.line.never_indexed});
  } else if (section.refusal.cause.empty()) {
    section.refusal = {State::refused, "header-list-too-large", section.read_lines + offset};
  }
}

// Section 7.4: a limit fails only the stream.
StreamOracle::Verdicts StreamOracle::judge(std::uint64_t stream,
                                           const model::Findings& findings) const {
  const model::Fault& fault = *findings.rejection();
  if (findings.objection) return {{State::refused, fault.cause, fault.offset}};
  Verdict verdict =
      fault.cause == "truncated" ? at_a_cut(stream) : Verdict{State::failed, fault.cause};
  // The model points at the Delta Base, and the codec at the prefix that holds it.
  if (verdict.state == State::failed)
    verdict.offset = fault.cause == "base-negative" ? 0 : fault.offset;
  return {verdict};
}

StreamOracle::Verdict StreamOracle::at_a_cut(std::uint64_t stream) const {
  const Section& section = sections_.at(stream);
  if (section.whole) return {State::failed, "truncated"};
  const std::uint64_t others = cut_octets(stream);
  const bool is_too_much = others > 0 && !section.unread.empty() &&
                           others + section.unread.size() > options_.limits.cut_field_lines;
  return is_too_much ? Verdict{State::refused, kHoldsTooMuch} : Verdict{State::partial};
}

void StreamOracle::conclude(std::uint64_t stream, const Verdict& verdict) {
  const auto found = sections_.find(stream);
  if (found == sections_.end() || verdict.state == State::blocked) return;
  Section& section = found->second;
  section.was_cut = !section.unread.empty();
  if (verdict.state == State::decoded || verdict.cause == "header-list-too-large") {
    if (section.required_insert_count > 0) tell(Feedback::acknowledgment, stream);
    known_received_count_ = std::max(known_received_count_, section.required_insert_count);
  } else if (verdict.state == State::refused && section.stage != Section::Stage::dropped) {
    drop(stream, verdict);
  }
  if (section.whole) sections_.erase(found);
}

void StreamOracle::drop(std::uint64_t stream, const Verdict& refusal) {
  Section& section = sections_.at(stream);
  section = {.stage = Section::Stage::dropped, .whole = section.whole, .refusal = refusal};
  model_.cancel(stream);
  tell(Feedback::cancellation, stream);
}

void StreamOracle::cancel(std::uint64_t stream) {
  sections_.erase(stream);
  model_.cancel(stream);
  tell(Feedback::cancellation, stream);
}

std::string StreamOracle::take_feedback() {
  const std::uint64_t count = table().insert_count();
  if (count > known_received_count_) tell(Feedback::increment, count - known_received_count_);
  known_received_count_ = count;
  return std::exchange(feedback_, {});
}

// Without a table there are only cancellations to tell of, and those are left out.
void StreamOracle::tell(Feedback kind, std::uint64_t number) {
  if (options_.settings.max_table_capacity == 0) return;
  feedback_ += write(qpack::DecoderInstruction{kind, {number}}).value();
}

std::uint64_t StreamOracle::held_octets() const {
  std::uint64_t octets = 0;
  for (const auto& [stream, section] : sections_) {
    if (section.stage == Section::Stage::held) octets += section.unread.size();
  }
  return octets;
}

std::uint64_t StreamOracle::cut_octets(std::optional<std::uint64_t> but_for_stream) const {
  std::uint64_t octets = 0;
  for (const auto& [stream, section] : sections_) {
    if (section.stage != Section::Stage::held && stream != but_for_stream)
      octets += section.unread.size();
  }
  return octets;
}

}  // namespace hpackcheck::fuzz
