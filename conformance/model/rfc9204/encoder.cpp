#include "conformance/model/rfc9204/encoder.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "conformance/model/hpack/table_state.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

// Looking no further keeps encoding linear.
constexpr std::uint64_t kEntriesSearched = 128;

}  // namespace

FieldLine static_line_for(const Field& field, const Tables& tables) {
  FieldLine line{.never_indexed = field.never_indexed};
  for (std::size_t index = 0; index < tables.static_entries.size(); ++index) {
    const Field& entry = tables.static_entries[index];
    if (entry.name != field.name) continue;
    if (entry.value == field.value && !field.never_indexed) {
      return {.kind = FieldLine::Kind::indexed_static, .index = {index}};
    }
    if (line.kind == FieldLine::Kind::literal_name) {
      line.kind = FieldLine::Kind::static_name;
      line.index.value = index;
    }
  }
  if (line.kind == FieldLine::Kind::literal_name) line.name = hpack::text_of(field.name, tables);
  line.value = hpack::text_of(field.value, tables);
  return line;
}

StreamEncoder::Written StreamEncoder::encode(std::uint64_t stream, const HeaderList& fields) {
  Draft draft{.base = table_.insert_count(),
              .may_block = feedback_.is_at_risk(stream) ||
                           feedback_.streams_at_risk() < settings_.blocked_streams};
  // No entry is then so long that a decoder may refuse it.
  const std::uint64_t capacity = std::min(settings_.max_table_capacity, kUndisputedLength);
  if (table_.capacity() != capacity) {
    send({.kind = EncoderInstruction::Kind::set_capacity, .number = {capacity}}, draft);
    table_.set_capacity(capacity);
  }
  std::string lines;
  for (const Field& field : fields) {
    lines += write(represent(field, draft), *format_, context_).value();
  }
  feedback_.note_insert_count(table_.insert_count());
  feedback_.note_section(stream, draft.required_insert_count, std::move(draft.references));
  return {write(prefix_of(draft)).value() + lines, std::move(draft.inserts)};
}

FieldLine StreamEncoder::represent(const Field& field, Draft& draft) {
  using Kind = FieldLine::Kind;
  FieldLine line = static_line_for(field, format_->tables());
  if (line.kind == Kind::indexed_static) return line;
  if (!field.never_indexed) store(field, line, draft);

  // Section 2.1.2.
  const std::uint64_t end =
      draft.may_block ? table_.insert_count() : feedback_.known_received_count();
  std::optional<std::uint64_t> absolute;
  if (!field.never_indexed) absolute = find(field, Match::field, end);
  if (absolute) {
    line = {.kind = *absolute < draft.base ? Kind::indexed_relative : Kind::indexed_post_base};
  } else {
    if (line.kind == Kind::literal_name) absolute = find(field, Match::name, end);
    if (!absolute) return line;
    line.kind = *absolute < draft.base ? Kind::relative_name : Kind::post_base_name;
  }
  line.index.value = *absolute < draft.base ? draft.base - 1 - *absolute : *absolute - draft.base;
  draft.references.push_back(*absolute);
  draft.required_insert_count = std::max(draft.required_insert_count, *absolute + 1);
  draft.oldest_reference = std::min(draft.oldest_reference.value_or(*absolute), *absolute);
  return line;
}

// Inserts the field if it is new, and duplicates it if it is the next to go from a table that is
// filling up (section 2.1.1.1).
void StreamEncoder::store(const Field& field, const FieldLine& literal, Draft& draft) {
  using Kind = EncoderInstruction::Kind;
  if (field.name.empty() || !can_insert(field, draft)) return;
  const std::uint64_t count = table_.insert_count();
  if (const std::optional<std::uint64_t> same = find(field, Match::field, count)) {
    const bool is_draining = *same == table_.dropped_count() && *same + 1 < count &&
                             table_.size() > table_.capacity() / 2;
    if (!is_draining) return;
    send({.kind = Kind::duplicate, .number = {count - 1 - *same}}, draft);
  } else if (literal.kind == FieldLine::Kind::static_name) {
    send({.kind = Kind::insert_static_name, .number = literal.index, .value = literal.value},
         draft);
  } else if (const std::optional<std::uint64_t> named = find(field, Match::name, count)) {
    send(
        {.kind = Kind::insert_dynamic_name, .number = {count - 1 - *named}, .value = literal.value},
        draft);
  } else {
    send({.kind = Kind::insert_literal_name, .name = literal.name, .value = literal.value}, draft);
  }
  table_.insert(std::make_shared<const Field>(Field{field.name, field.value}));
}

// Section 2.1.1.
bool StreamEncoder::can_insert(const Field& field, const Draft& draft) const {
  if (entry_size(field) > table_.capacity()) return false;
  std::uint64_t room = table_.capacity() - table_.size();
  for (std::uint64_t oldest = table_.dropped_count(); room < entry_size(field); ++oldest) {
    if (!feedback_.is_evictable(oldest) || oldest == draft.oldest_reference) return false;
    room += entry_size(*table_.at(oldest));
  }
  return true;
}

// The newest entry that matches, of those below the absolute index `end`.
std::optional<std::uint64_t> StreamEncoder::find(const Field& field, Match match,
                                                 std::uint64_t end) const {
  const std::uint64_t first =
      std::max(table_.dropped_count(), end - std::min(end, kEntriesSearched));
  for (std::uint64_t after = end; after > first; --after) {
    const Field& entry = *table_.at(after - 1);
    if (entry.name == field.name && (match == Match::name || entry.value == field.value)) {
      return after - 1;
    }
  }
  return std::nullopt;
}

void StreamEncoder::send(const EncoderInstruction& instruction, Draft& draft) const {
  draft.inserts += write(instruction, *format_, context_).value();
}

// Section 4.5.1.
SectionPrefix StreamEncoder::prefix_of(const Draft& draft) const {
  const std::uint64_t required = draft.required_insert_count;
  if (required == 0) return {};
  const bool sign = draft.base < required;
  return {.encoded_insert_count = {encode_insert_count(required, settings_.max_table_capacity)},
          .sign = sign,
          .delta_base = {sign ? required - draft.base - 1 : draft.base - required}};
}

}  // namespace hpackcheck::model::rfc9204
