#include "codec/rfc9204/encoder_table.hpp"

#include <algorithm>

namespace hpackcheck::codec::qpack {
namespace {

constexpr std::uint64_t kOctet = Demand::kOneUse;
// An index or a Duplicate, and as much again for pushing the other entries along.
constexpr std::uint64_t kHandlingCost = 2 * kOctet;
// A density is the worth of so many octets of the table.
constexpr std::uint64_t kDensityOctets = 256;

// These bound the work for one field, and for one section.
constexpr std::uint64_t kMostCopiesForField = 32;
constexpr std::uint64_t kMostDrainingEntries = 64;

// About what a literal takes, as Huffman coding spares a quarter of most text.
std::uint32_t literal_octets(std::uint64_t size) {
  return static_cast<std::uint32_t>(size * 3 / 4 + 1);
}

}  // namespace

EncoderTable::EncoderTable(std::uint32_t capacity, PeerState& peer)
    : peer_(peer), forecast_(capacity) {
  table_.set_maximum_size(capacity);
}

[[gnu::flatten]] Line EncoderTable::offer(const HashedField& field, Line name, Indexing indexing) {
  const bool is_named = name.form != Line::Form::literal_name;
  if (store(field, name, field.value.size() + (is_named ? 0 : field.name.size()), indexing)) {
    return {Line::Form::dynamic_field, entries().number_of(0)};
  }
  if (name.form == Line::Form::static_name || field.value.empty()) return name;
  return offer_name(field, name);
}

// A name whose values never repeat is kept with an empty value.
inline Line EncoderTable::offer_name(const HashedField& field, Line name) {
  if (name.form == Line::Form::dynamic_name) {
    if (entries().numbered(name.index).value.empty()) note_hit(field, name.index);
    return name;
  }
  if (!store({field.name, {}}, name, field.name.size(), Indexing::adaptive)) return name;
  return {Line::Form::dynamic_name, entries().number_of(0)};
}

std::string_view EncoderTable::finish_section() {
  // If neither feedback nor blocking is in the way, an entry can be copied at the last moment.
  const bool plans_ahead =
      !may_block_ || peer_.unacknowledged_sections() > 0 || draining_ > entries().oldest_number();
  if (wants_room_ && plans_ahead) copy_draining_entries();
  return instructions_.take();
}

inline std::uint64_t EncoderTable::worth_of(const Worth& worth) const {
  return std::uint64_t{forecast_.expected_uses(worth.demand)} * worth.saving;
}

inline bool EncoderTable::is_in_use(std::uint64_t index) const {
  return worths_[index].saving > 0 && forecast_.is_used_now(worths_[index].demand);
}

inline bool EncoderTable::store(const HashedField& field, Line name, std::size_t octets_spared,
                                Indexing indexing) {
  const std::uint64_t size = size_of({field.name, field.value});
  if (size > entries().maximum_size()) return false;
  const Worth worth{forecast_.note_miss(field), literal_octets(octets_spared)};
  // A section that may not block has to spell the field out a second time.
  const std::uint64_t cost = may_block_ ? kHandlingCost : (worth.saving + 1ULL) * kOctet;
  const std::uint64_t value =
      indexing == Indexing::always ? size * Demand::kMostUses + cost : worth_of(worth);
  if (value <= cost || !make_room(size, value - cost)) return false;
  insert(field, name, worth);
  return true;
}

// Section 2.1.1. Afterwards an entry of this size evicts only what is evictable.
inline bool EncoderTable::make_room(std::uint64_t size, std::uint64_t gain) {
  wants_room_ = true;
  const Clearance clearance = survey(size, gain);
  if (!clearance.is_possible) return false;
  if (clearance.must_wait) {
    // Section 2.1.1.1: an entry that every section refers to would never become evictable.
    if (draining_ <= entries().oldest_number()) draining_ = clearance.end;
    return false;
  }
  const std::uint64_t density = gain * kDensityOctets / size;
  for (std::uint64_t index = entries().oldest_number(); index < clearance.end; ++index) {
    if (deserves_copy(index, density)) duplicate(index);
  }
  return true;
}

inline EncoderTable::Clearance EncoderTable::survey(std::uint64_t size, std::uint64_t gain) const {
  const std::uint64_t density = gain * kDensityOctets / size;
  Clearance clearance{.end = entries().oldest_number()};
  std::uint64_t cost = 0;
  std::uint64_t copies = 0;
  for (std::uint64_t room = free_room(); room < size; ++clearance.end) {
    const std::uint64_t index = clearance.end;
    if (index >= peer_.known_received_count()) return {};
    clearance.must_wait |= !peer_.is_evictable(index);
    if (deserves_copy(index, density)) {
      cost += kOctet;
      ++copies;
    } else {
      cost += worth_of(worths_[index]);
      room += size_at(index);
    }
    // Literals stand in for an entry while it drains, or until its copy may be used.
    if (is_in_use(index) && (clearance.must_wait || !may_block_)) {
      const std::uint64_t sections = clearance.must_wait ? peer_.unacknowledged_sections() : 1;
      cost += sections * worths_[index].saving * kOctet;
    }
    if (cost > gain || copies > kMostCopiesForField) return {};
  }
  clearance.is_possible = true;
  return clearance;
}

inline bool EncoderTable::deserves_copy(std::uint64_t index, std::uint64_t density) const {
  if (may_block_ && is_in_use(index)) return true;
  return worth_of(worths_[index]) > kHandlingCost + density * size_at(index) / kDensityOctets;
}

// Section 2.1.1.1: entries in use that are within a quarter of the table of being evicted are
// copied while there is room to do so.
void EncoderTable::copy_draining_entries() {
  const std::uint64_t first = entries().oldest_number();
  const std::uint64_t end = std::min(first + kMostDrainingEntries, peer_.known_received_count());
  std::uint64_t distance = free_room();
  std::uint64_t room = distance;  // Free, or held by the entries that may go.
  bool may_go = true;
  for (std::uint64_t index = first; index < end; ++index) {
    if (distance >= entries().maximum_size() / 4 && index >= draining_) break;
    const std::uint64_t size = size_at(index);
    const bool in_use = is_in_use(index);
    // A section that may not block still needs the original.
    const bool needed = in_use && !may_block_ && index >= draining_;
    may_go = may_go && !needed && peer_.is_evictable(index);
    distance += size;
    if (may_go) room += size;
    if (in_use && room >= size) {
      duplicate(index);
      room -= size;
    }
  }
}

// Sections 4.3.1 to 4.3.3.
inline void EncoderTable::insert(const HashedField& field, Line name, Worth worth) {
  if (entries().next_number() == 0) {
    instructions_.write_integer(kSetCapacity, entries().maximum_size());
  }
  // Making room may have moved the name.
  if (name.form == Line::Form::static_name) {
    instructions_.write_integer(kInsertWithNameReference.flagged(), name.index);
  } else if (const auto index = table_.find_name(field)) {
    instructions_.write_integer(kInsertWithNameReference, entries().age_of(*index));
  } else {
    instructions_.write_string(kInsertWithLiteralName, field.name, huffman_);
  }
  instructions_.write_string(hpack::kRawString, field.value, huffman_);
  table_.insert(field);
  note_insertion(worth);
}

// Section 4.3.4. It evicts no entry that is newer than the original.
inline void EncoderTable::duplicate(std::uint64_t index) {
  const Worth worth = worths_[index];
  worths_[index].saving = 0;
  first_uncopied_ = std::max(first_uncopied_, index + 1);
  instructions_.write_integer(kDuplicate, entries().age_of(index));
  table_.duplicate(index);
  note_insertion(worth);
}

inline void EncoderTable::note_insertion(Worth worth) {
  while (worths_.first() < entries().oldest_number()) worths_.pop();
  worths_.push(worth);
  peer_.note_insertion(entries().oldest_number());
}

}  // namespace hpackcheck::codec::qpack
