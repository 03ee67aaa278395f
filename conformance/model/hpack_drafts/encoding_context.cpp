#include "conformance/model/hpack_drafts/encoding_context.hpp"

#include <optional>
#include <utility>

namespace hpackcheck::model::hpack_drafts {

// Section 3.3.2: the setting is the maximum size, and evicts at once.
void EncodingContext::resize(std::uint32_t setting) {
  dynamic_table().set_maximum_size(setting, nullptr);
  remove_evicted_references();
}

void EncodingContext::begin_block(Recorder& /*recorder*/) {
  for (auto& [reference, use] : references_) use.emitted = false;
}

// Section 3.2.1.
void EncodingContext::apply(const Instruction& instruction, Recorder& recorder) {
  if (instruction.operation == Operation::indexed) {
    indexed_representation(instruction.number, recorder);
  } else if (instruction.operation == Operation::literal) {
    literal_representation(instruction, recorder);
  } else if (instruction.operation == Operation::clear_references) {
    empty_reference_set(recorder);
  }
}

// Section 3.2.2. It gives no order; the examples of -05 go by ascending index.
void EncodingContext::end_block(Recorder& recorder) {
  for (const auto& [reference, use] : references_) {
    if (!use.emitted) recorder.emit(*entry(index_of(reference)));
  }
}

void EncodingContext::indexed_representation(const Integer& index, Recorder& recorder) {
  if (index.value == 0 && draft_.index_zero_clears_references) {
    empty_reference_set(recorder);
    return;
  }
  const Field* field = look_up(index, recorder);
  if (field == nullptr) return;
  if (is_referenced(index.value)) {
    references_.erase(reference_to(index.value));
    recorder.note(Event::Kind::unreferenced, *field);
    return;
  }
  recorder.emit(*field);
  if (is_copied_when_indexed(index.value)) {
    add_entry(*field, recorder);
  } else {
    add_reference(index.value, recorder);
  }
}

void EncodingContext::literal_representation(const Instruction& literal, Recorder& recorder) {
  std::optional<Field> field = field_of(literal, recorder);
  if (!field) return;
  recorder.emit(*field);
  if (literal.storage == Storage::stored) add_entry(std::move(*field), recorder);
}

void EncodingContext::empty_reference_set(Recorder& recorder) {
  for (const auto& [reference, use] : references_) {
    recorder.note(Event::Kind::unreferenced, *entry(index_of(reference)));
  }
  references_.clear();
}

// Section 3.3.3. An entry that does not fit leaves nothing to refer to.
void EncodingContext::add_entry(Field field, Recorder& recorder) {
  const bool added = dynamic_table().add(std::move(field), recorder);
  remove_evicted_references();
  if (added) add_reference(dynamic_index(0), recorder);
}

// An entry joins the reference set only as it is emitted.
void EncodingContext::add_reference(std::uint64_t index, Recorder& recorder) {
  references_[reference_to(index)].emitted = true;
  recorder.note(Event::Kind::referenced, *entry(index));
}

// Section 3.3.2. The evicted entries are the first that were added: -1 down to their number.
void EncodingContext::remove_evicted_references() {
  const auto evicted = static_cast<Reference>(dynamic_table().additions() - entry_count());
  references_.erase(references_.lower_bound(-evicted), references_.lower_bound(0));
}

HeaderList EncodingContext::reference_set() const {
  HeaderList fields;
  for (const std::uint64_t index : referenced_indices()) fields.push_back(*entry(index));
  return fields;
}

std::vector<std::uint64_t> EncodingContext::referenced_indices() const {
  std::vector<std::uint64_t> indices;
  indices.reserve(references_.size());
  for (const auto& [reference, use] : references_) indices.push_back(index_of(reference));
  return indices;
}

bool EncodingContext::is_referenced(std::uint64_t index) const {
  return references_.contains(reference_to(index));
}

bool EncodingContext::awaits_emission(std::uint64_t index) const {
  const auto found = references_.find(reference_to(index));
  return found != references_.end() && !found->second.emitted;
}

bool EncodingContext::is_copied_when_indexed(std::uint64_t index) const {
  return draft_.static_entries == hpack::StaticEntries::copied && !is_dynamic(index);
}

EncodingContext::Reference EncodingContext::reference_to(std::uint64_t index) const {
  if (!is_dynamic(index)) return static_cast<Reference>(index - static_index(0));
  const std::uint64_t age = index - dynamic_index(0);
  return -static_cast<Reference>(dynamic_table().additions() - age);
}

std::uint64_t EncodingContext::index_of(Reference reference) const {
  if (reference >= 0) return static_index(static_cast<std::size_t>(reference));
  return dynamic_index(dynamic_table().additions() - static_cast<std::uint64_t>(-reference));
}

}  // namespace hpackcheck::model::hpack_drafts
