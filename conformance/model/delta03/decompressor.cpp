#include "conformance/model/delta03/decompressor.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace hpackcheck::model::delta03 {
namespace {

// Returns whether the index is now a member.
bool flip(IndexSet& indices, std::uint64_t index) {
  const auto [position, added] = indices.insert(index);
  if (!added) indices.erase(position);
  return added;
}

std::string describe_index_space(const Lru& lru) {
  const std::string statics = "there are " + std::to_string(lru.static_size()) + " static entries";
  if (lru.queue().empty()) return statics + " and the LRU is empty";
  return statics + " and the LRU runs from " + std::to_string(lru.first_index()) + " to " +
         std::to_string(lru.index_at_age(0));
}

}  // namespace

void Decompressor::resize(std::uint32_t setting) {
  lru_.set_max_byte_size(setting);
  while (lru_.stored_byte_size() > setting) pop_oldest();
}

void Decompressor::begin_block(Recorder& /*recorder*/) {
  etoggles_.clear();
  store_later_.clear();
  cookie_.reset();
}

void Decompressor::apply(const Instruction& instruction, Recorder& recorder) {
  switch (instruction.operation) {
    case Operation::select_group:
      group_id_ = instruction.number.value;
      break;
    case Operation::indexed:
      toggl(instruction.number.value, instruction.storage, recorder);
      break;
    case Operation::range:
      trang(instruction, recorder);
      break;
    case Operation::literal:
      if (instruction.name) {
        kvsto(instruction.name->octets, instruction, recorder);
      } else {
        clone_key(instruction, recorder);
      }
      break;
    case Operation::size_update:
    case Operation::clear_references:
      break;  // No opcode says these.
  }
}

void Decompressor::end_block(Recorder& recorder) {
  emit_references(recorder);
  if (cookie_) recorder.emit({"cookie", *cookie_});
  make_state_changes(recorder);
}

// Section 8, stoggl and etoggl. Returns false at a fault.
bool Decompressor::toggl(std::uint64_t index, Storage storage, Recorder& recorder) {
  const KeyValue* pair = lookup_or_fail(index, recorder);
  if (pair == nullptr) return false;
  if (storage == Storage::stored) {
    const bool member = flip(header_groups_[group_id_], index);
    recorder.note(member ? Event::Kind::referenced : Event::Kind::unreferenced, *pair->field);
  } else {
    flip(etoggles_, index);
  }
  return true;
}

// Section 8, strang and etrang: nothing but a series of toggls (docs/formats.md).
void Decompressor::trang(const Instruction& instruction, Recorder& recorder) {
  const std::uint64_t low = instruction.number.value;
  const std::uint64_t high = instruction.last;
  if (high < low) {
    recorder.fail("range-invalid", "8",
                  "the range's high index " + std::to_string(high) + " is below its low index " +
                      std::to_string(low));
    return;
  }
  for (std::uint64_t index = low; index <= high; ++index) {
    if (!toggl(index, instruction.storage, recorder)) return;
  }
}

// Section 8, sclone and eclone.
void Decompressor::clone_key(const Instruction& instruction, Recorder& recorder) {
  const KeyValue* pair = lookup_or_fail(instruction.number.value, recorder);
  if (pair != nullptr) add_literal(*pair, instruction, recorder);
}

// Section 8, skvsto and ekvsto.
void Decompressor::kvsto(const std::string& key, const Instruction& instruction,
                         Recorder& recorder) {
  add_literal({std::make_shared<const Field>(Field{key}), ++last_key_}, instruction, recorder);
}

void Decompressor::add_literal(const KeyValue& key_source, const Instruction& instruction,
                               Recorder& recorder) {
  for (const Text& value : instruction.values) {
    add_to_current_headers({key_source.field->name, value.octets}, recorder);
    if (instruction.storage == Storage::stored) store_later_.push_back({key_source, value.octets});
  }
}

const KeyValue* Decompressor::lookup_or_fail(std::uint64_t index, Recorder& recorder) const {
  const KeyValue* pair = lru_.lookup(index);
  if (pair == nullptr) {
    recorder.fail("index-out-of-range", "5",
                  "index " + std::to_string(index) + " is no entry: " + describe_index_space(lru_));
  }
  return pair;
}

// Section 9: the crumbs of section 4.2 become one cookie again.
void Decompressor::add_to_current_headers(const Field& field, Recorder& recorder) {
  if (field.name != "cookie") {
    recorder.emit(field);
  } else if (cookie_) {
    cookie_->append("; ").append(field.value);
  } else {
    cookie_ = field.value;
  }
}

// Section 9, kv_references.
void Decompressor::emit_references(Recorder& recorder) {
  const IndexSet& group = current_header_group();
  std::vector<std::uint64_t> references;
  std::set_symmetric_difference(group.begin(), group.end(), etoggles_.begin(), etoggles_.end(),
                                std::back_inserter(references));
  for (const std::uint64_t index : references) add_to_current_headers(*entry(index), recorder);
}

// Section 9: the group's members are stored again, ahead of the block's new pairs. The group goes
// on referring to the originals (docs/formats.md).
void Decompressor::make_state_changes(Recorder& recorder) {
  std::vector<KeyValue> older_headers;
  for (const std::uint64_t index : current_header_group()) {
    older_headers.push_back(*lru_.lookup(index));
  }
  for (KeyValue& pair : older_headers) store(std::move(pair), recorder);
  for (DeferredPair& pair : store_later_) {
    Field field{pair.key_source.field->name, std::move(pair.value)};
    store({std::make_shared<const Field>(std::move(field)), pair.key_source.key}, recorder);
  }
  store_later_.clear();
}

// Section 9, lru.store.
void Decompressor::store(KeyValue pair, Recorder& recorder) {
  if (!lru_.can_ever_hold(*pair.field)) {
    while (!lru_.queue().empty()) evict_oldest(recorder);
    recorder.note(Event::Kind::too_large, *pair.field);
    return;
  }
  while (!lru_.has_room_for(pair)) evict_oldest(recorder);
  recorder.note(Event::Kind::inserted, *pair.field);
  lru_.push(std::move(pair));
}

void Decompressor::evict_oldest(Recorder& recorder) {
  recorder.note(Event::Kind::evicted, *lru_.queue().front().field);
  pop_oldest();
}

// Section 9, lru.pop_oldest.
void Decompressor::pop_oldest() {
  for (auto& [id, group] : header_groups_) group.erase(lru_.first_index());
  lru_.pop_oldest();
}

HeaderList Decompressor::table() const {
  HeaderList fields;
  fields.reserve(entry_count());
  std::transform(lru_.queue().rbegin(), lru_.queue().rend(), std::back_inserter(fields),
                 [](const KeyValue& pair) { return *pair.field; });
  return fields;
}

HeaderList Decompressor::reference_set() const {
  HeaderList fields;
  for (const std::uint64_t index : current_header_group()) fields.push_back(*entry(index));
  return fields;
}

const Field* Decompressor::entry(std::uint64_t index) const {
  const KeyValue* pair = lru_.lookup(index);
  return pair == nullptr ? nullptr : pair->field.get();
}

const IndexSet& Decompressor::current_header_group() const {
  static const IndexSet kUnusedGroup;
  const auto group = header_groups_.find(group_id_);
  return group == header_groups_.end() ? kUnusedGroup : group->second;
}

}  // namespace hpackcheck::model::delta03
