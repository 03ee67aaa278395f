#include "conformance/model/rfc9204/decoder.hpp"

#include "conformance/model/decoder.hpp"
#include "conformance/model/rfc9204/parser.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

// Sections 4.5.2 to 4.5.6. A line whose entry is not at hand is left out.
void emit_line(SectionReader::Line read, Recorder& recorder) {
  FieldLine& line = read.line;
  const Layout& layout = layout_of(line.kind);
  if (layout.has_name()) {
    recorder.emit({std::move(line.name.octets), std::move(line.value.octets), line.never_indexed});
  } else if (read.entry != nullptr && layout.has_value()) {
    recorder.emit({read.entry->name, std::move(line.value.octets), line.never_indexed});
  } else if (read.entry != nullptr) {
    recorder.emit(*read.entry);
  }
}

}  // namespace

Decoder::Decoder(const Format& format, StreamSettings settings, Context context, Limits limits)
    : format_(&format),
      settings_(settings),
      context_(context),
      limits_(limits),
      encoder_stream_(format, settings.max_table_capacity, context, limits) {}

InsertsOutcome Decoder::read_inserts(std::string_view octets, bool trace) {
  std::uint64_t insert_count = table().insert_count();
  InsertsOutcome outcome = encoder_stream_.read(octets, trace);
  for (std::size_t i = 0; i < outcome.dropped_counts.size(); ++i) {
    if (outcome.instructions[i].element.kind == EncoderInstruction::Kind::set_capacity) continue;
    unblock(++insert_count, outcome.dropped_counts[i]);
  }
  return outcome;
}

// Section 2.2.1.
void Decoder::unblock(std::uint64_t insert_count, std::uint64_t dropped_count) {
  for (auto each = streams_by_turn_.lower_bound({insert_count, 0});
       each != streams_by_turn_.end() && each->first.first == insert_count; ++each) {
    held_.at(each->second).dropped_when_unblocked = dropped_count;
    --blocked_streams_;
  }
}

SectionOutcome Decoder::read_section(std::uint64_t stream, std::string_view wire, bool trace) {
  cancel(stream);
  Cursor cursor = cursor_over(wire, *format_, context_, limits_, trace);
  SectionReader reader(cursor, *format_, table(), settings_.max_table_capacity);
  SectionOutcome outcome;
  if (reader.read_prefix(table().insert_count()) &&
      reader.required_insert_count() > table().insert_count()) {
    outcome.blocked = hold(stream, wire, reader.required_insert_count(), cursor);
  }
  outcome.objects_at_once = cursor.findings().objection.has_value();
  read_lines(reader, cursor, outcome);
  return outcome;
}

// Section 2.1.2. The cursor is just past the prefix.
bool Decoder::hold(std::uint64_t stream, std::string_view wire, std::uint64_t required_insert_count,
                   Cursor& cursor) {
  if (blocked_streams_ >= settings_.blocked_streams) {
    cursor.fail({"too-many-blocked-streams", 0, "2.1.2",
                 "the section needs " + count_of(required_insert_count, "insertion") +
                     " of which " + std::to_string(table().insert_count()) +
                     " came, and no more than " + count_of(settings_.blocked_streams, "stream") +
                     " may be blocked"});
    return false;
  }
  held_size_ += cursor.remaining();
  if (held_size_ > kHeldSectionsLimit) {
    cursor.object({"held-sections-too-large", cursor.offset(), "7.4",
                   "blocked sections pass the limit of " + count_of(kHeldSectionsLimit, "octet")});
  }
  const Turn turn{required_insert_count, arrivals_++};
  held_[stream] = {std::string(wire), cursor.remaining(), table().insert_count(), turn};
  streams_by_turn_[turn] = stream;
  ++blocked_streams_;
  return true;
}

// Reads what follows the prefix, unless there is a fault already, and completes the outcome.
void Decoder::read_lines(SectionReader& reader, Cursor& cursor, SectionOutcome& outcome) const {
  Recorder recorder(outcome, limits_, cursor.annotating());
  while (!cursor.findings().fault) {
    recorder.move_to(cursor.offset());
    std::optional<SectionReader::Line> line = reader.read_line();
    if (!line) break;
    emit_line(std::move(*line), recorder);
  }
  ParsedBlock read = cursor.finish();
  read.findings.fields_uncertain |= outcome.findings.fields_uncertain;
  outcome.findings = std::move(read.findings);
  outcome.spans = std::move(read.spans);
  outcome.required_insert_count = reader.required_insert_count();
  outcome.base = reader.base();
  outcome.references = reader.references();
  outcome.count_is_larger_than_needed = reader.count_is_larger_than_needed();
  if (!outcome.findings.fault) judge_list(*format_, context_, outcome);
}

std::vector<std::uint64_t> Decoder::held_streams() const {
  std::vector<std::uint64_t> streams;
  streams.reserve(held_.size());
  for (const auto& [turn, stream] : streams_by_turn_) streams.push_back(stream);
  return streams;
}

bool Decoder::is_unblocked(std::uint64_t stream) const {
  return holds(stream) && held_.at(stream).dropped_when_unblocked;
}

SectionOutcome Decoder::resume(std::uint64_t stream, bool trace) {
  const Held& held = held_.at(stream);
  Cursor cursor = cursor_over(held.wire, *format_, context_, limits_, trace);
  SectionReader reader(cursor, *format_, table(), settings_.max_table_capacity);
  reader.read_prefix(held.insert_count);
  SectionOutcome outcome;
  outcome.blocked = !held.dropped_when_unblocked;
  read_lines(reader, cursor, outcome);
  if (outcome.blocked) return outcome;
  if (outcome.findings.fault && was_valid_when_unblocked(held)) {
    outcome.findings.fields_uncertain = true;
  }
  cancel(stream);
  return outcome;
}

bool Decoder::was_valid_when_unblocked(const Held& held) const {
  Cursor cursor = cursor_over(held.wire, *format_, context_, limits_, false);
  SectionReader reader(cursor, *format_, table(), settings_.max_table_capacity);
  reader.assume_dropped_count(*held.dropped_when_unblocked);
  reader.read_prefix(held.insert_count);
  while (reader.read_line()) {
  }
  return !cursor.findings().fault;
}

void Decoder::cancel(std::uint64_t stream) {
  const auto found = held_.find(stream);
  if (found == held_.end()) return;
  const Held& held = found->second;
  if (!held.dropped_when_unblocked) --blocked_streams_;
  held_size_ -= held.size;
  streams_by_turn_.erase(held.turn);
  held_.erase(found);
}

}  // namespace hpackcheck::model::rfc9204
