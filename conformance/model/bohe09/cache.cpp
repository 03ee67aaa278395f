#include "conformance/model/bohe09/cache.hpp"

#include <utility>

#include "conformance/model/bohe09/grammar.hpp"
#include "conformance/model/bohe09/typed_text.hpp"
#include "conformance/model/bohe09/uvarint.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

void note(Event::Kind kind, const Item& item, Recorder& recorder) {
  for (const Field& instance : item.instances) recorder.note(kind, instance);
}

}  // namespace

// "Compression State": strings count before Huffman coding, integers as their shortest uvarint.
Item make_item(const std::string& name, const Instruction& instruction) {
  const ValueType type = value_type(instruction);
  Item item;
  if (is_uvarint_type(type)) {
    for (const Integer& number : instruction.numbers) {
      item.instances.push_back({name, typed_text(type, number.value), false, type});
      item.value_size += uvarint_size(number.value);
    }
  } else {
    for (const Text& text : instruction.values) {
      item.instances.push_back({name, text.octets, false, type});
      item.value_size += text.octets.size();
    }
  }
  return item;
}

void Cache::resize(std::uint32_t setting) {
  cap_ = setting;
  while (size_ > cap_) drop_oldest();
}

void Cache::apply(const Instruction& instruction, Recorder& recorder) {
  switch (instruction.operation) {
    case Operation::indexed:
      emit_item(instruction.number.value, topic::kIndexGroup, recorder);
      break;
    case Operation::range:
      emit_range(instruction.number.value, instruction.last, recorder);
      break;
    case Operation::literal:
      if (instruction.name) {
        add_literal(instruction.name->octets, instruction, recorder);
      } else {
        add_cloned(instruction, recorder);
      }
      break;
    case Operation::size_update:
    case Operation::clear_references:
    case Operation::select_group:
      break;  // No header group says these.
  }
}

// "Index Header Group". Returns false at a fault.
bool Cache::emit_item(std::uint64_t index, const char* section, Recorder& recorder) const {
  const Item* referenced = item_or_fail(index, section, recorder);
  if (referenced == nullptr) return false;
  for (const Field& instance : referenced->instances) recorder.emit(instance);
  return true;
}

// "Index Range Header Group".
void Cache::emit_range(std::uint64_t first, std::uint64_t last, Recorder& recorder) const {
  if (last <= first) {
    recorder.fail("range-invalid", topic::kRangeGroup,
                  "the range's second index " + std::to_string(last) + " is not above its first, " +
                      std::to_string(first));
    return;
  }
  for (std::uint64_t index = first; index <= last; ++index) {
    if (!emit_item(index, topic::kRangeGroup, recorder)) return;
  }
}

// "Cloned Index Header Group".
void Cache::add_cloned(const Instruction& instruction, Recorder& recorder) {
  const Item* referenced = item_or_fail(instruction.number.value, topic::kClonedGroup, recorder);
  if (referenced != nullptr) add_literal(referenced->name(), instruction, recorder);
}

// "Literal Header Group". The name is copied before anything is evicted.
void Cache::add_literal(const std::string& name, const Instruction& instruction,
                        Recorder& recorder) {
  Item added = make_item(name, instruction);
  if (added.instances.empty()) return;
  for (const Field& instance : added.instances) recorder.emit(instance);
  if (instruction.storage == Storage::stored) store(std::move(added), recorder);
}

const Item* Cache::item_or_fail(std::uint64_t index, const char* section,
                                Recorder& recorder) const {
  const Item* referenced = item(index);
  if (referenced == nullptr) {
    recorder.fail("index-out-of-range", section,
                  "index " + std::to_string(index) + " is unallocated: " + why_unallocated(index));
  }
  return referenced;
}

std::string Cache::why_unallocated(std::uint64_t index) const {
  if (index >= kCachePositions) return "the static cache has no name there";
  if (items_.empty()) return "the dynamic cache is empty";
  return "the dynamic cache runs from " + std::to_string(dynamic_index(items_.size() - 1)) +
         " to " + std::to_string(dynamic_index(0));
}

// "Compression State": the least recently written items make way. An item above the cap empties
// the cache and takes no position (docs/formats.md).
void Cache::store(Item item, Recorder& recorder) {
  if (!can_ever_hold(item)) {
    while (!items_.empty()) evict_oldest(recorder);
    note(Event::Kind::too_large, item, recorder);
    return;
  }
  while (items_.size() == kCachePositions || size_ + added_size(item) > cap_) {
    evict_oldest(recorder);
  }
  note(Event::Kind::inserted, item, recorder);
  size_ += added_size(item);
  ++name_uses_[item.name()];
  items_.push_front(std::make_shared<const Item>(std::move(item)));
  next_position_ = (next_position_ + 1) % kCachePositions;
}

bool Cache::can_ever_hold(const Item& item) const {
  return item.name().size() + item.value_size <= cap_;
}

// "Compression State": every value counts, but a name only once.
std::uint64_t Cache::added_size(const Item& item) const {
  return item.value_size + (name_uses_.contains(item.name()) ? 0 : item.name().size());
}

void Cache::evict_oldest(Recorder& recorder) {
  note(Event::Kind::evicted, *items_.back(), recorder);
  drop_oldest();
}

void Cache::drop_oldest() {
  const Item& oldest = *items_.back();
  if (--name_uses_[oldest.name()] == 0) name_uses_.erase(oldest.name());
  size_ -= added_size(oldest);
  items_.pop_back();
}

HeaderList Cache::table() const {
  HeaderList fields;
  for (const auto& held : items_) {
    fields.insert(fields.end(), held->instances.begin(), held->instances.end());
  }
  return fields;
}

std::uint64_t Cache::dynamic_index(std::size_t age) const {
  return (next_position_ + kCachePositions - 1 - age % kCachePositions) % kCachePositions;
}

std::uint64_t Cache::static_index(std::size_t position) const { return kCachePositions + position; }

const Field* Cache::entry(std::uint64_t index) const {
  const Item* referenced = item(index);
  return referenced == nullptr ? nullptr : &referenced->instances.front();
}

const Item* Cache::item(std::uint64_t index) const {
  if (index < kCachePositions) {
    const std::uint64_t age = (next_position_ + kCachePositions - 1 - index) % kCachePositions;
    return age < items_.size() ? items_[age].get() : nullptr;
  }
  const std::uint64_t position = index - kCachePositions;
  if (position >= kCachePositions || position >= static_cache_->size()) return nullptr;
  const Item& row = (*static_cache_)[position];
  return row.name().empty() ? nullptr : &row;
}

}  // namespace hpackcheck::model::bohe09
