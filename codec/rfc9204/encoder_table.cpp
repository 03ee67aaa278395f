#include "codec/rfc9204/encoder_table.hpp"

#include <algorithm>

namespace hpackcheck::codec::qpack {
namespace {

// A density is the worth of so many octets of the table.
constexpr std::uint64_t kDensityOctets = 256;

// This bounds the work for one section.
constexpr std::uint64_t kMostDrainingEntries = 64;

}  // namespace

EncoderTable::EncoderTable(std::uint32_t capacity, PeerState& peer)
    : peer_(peer), forecast_(capacity) {
  table_.set_maximum_size(capacity);
}

[[gnu::flatten]] bool EncoderTable::store(const HashedField& field, Line name, const Bid& bid) {
  if (bid.gain == 0 || !make_room(bid.worth.size, bid.gain)) return false;
  insert(field, name, bid.worth);
  return true;
}

std::string_view EncoderTable::finish_section(std::uint64_t oldest_wanted) {
  // If neither feedback nor blocking is in the way, an entry can be copied at the last moment.
  const bool plans_ahead = !may_block_ || peer_.unacknowledged_sections() > 0;
  const bool wants_draining = draining_ > std::max(oldest_wanted, entries().oldest_number());
  if ((wants_room_ && plans_ahead) || wants_draining) copy_draining_entries();
  return instructions_.take();
}

// Section 2.1.1. Afterwards an entry of this size evicts only what is evictable.
inline bool EncoderTable::make_room(std::uint64_t size, std::uint64_t gain) {
  const Clearance clearance = survey(size, gain);
  if (!clearance.is_possible) {
    refused_ = {gain, size};
    return false;
  }
  if (clearance.must_wait) {
    // Section 2.1.1.1: an entry that every section refers to would never become evictable.
    if (draining_ <= entries().oldest_number()) draining_ = clearance.end;
    return false;
  }
  for (const std::uint64_t index : std::span(to_copy_).first(clearance.copies)) duplicate(index);
  return true;
}

// Goes through the oldest entries until those that are not to be copied leave enough room.
inline EncoderTable::Clearance EncoderTable::survey(std::uint64_t size, std::uint64_t gain) {
  const std::uint64_t density = gain * kDensityOctets / size;
  Clearance clearance{.is_possible = true, .end = entries().oldest_number()};
  std::uint64_t cost = 0;
  for (std::uint64_t room = free_room(); room < size; ++clearance.end) {
    const std::uint64_t index = clearance.end;
    if (index >= peer_.known_received_count() || clearance.copies == to_copy_.size()) return {};
    const Worth& entry = worths_[index];
    const std::uint64_t worth = worth_of(entry);
    const bool in_use = is_in_use(entry);
    if ((in_use && may_block_) || worth > kHandlingCost + density * entry.size / kDensityOctets) {
      to_copy_[clearance.copies++] = index;
      cost += kOctet;
    } else {
      room += entry.size;
      cost += worth;
    }
    // Literals stand in for an entry while it drains, or until its copy may be used.
    clearance.must_wait |= !peer_.is_evictable(index);
    if ((clearance.must_wait || !may_block_) && in_use) {
      cost += (clearance.must_wait ? peer_.unacknowledged_sections() : 1) * entry.saving * kOctet;
    }
    if (cost > gain) return {};
  }
  return clearance;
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
    const std::uint64_t size = worths_[index].size;
    const bool in_use = is_in_use(worths_[index]);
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
  const Entry entry = entries().aged(0);
  last_hits_[LastHits::shape_of(entry.name, entry.value)] = {Line::Form::dynamic_field,
                                                             entries().number_of(0)};
  peer_.note_insertion(entries().oldest_number());
}

}  // namespace hpackcheck::codec::qpack
