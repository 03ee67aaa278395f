#include "codec/rfc7541/encoder_table.hpp"

#include <algorithm>

namespace hpackcheck::codec::rfc7541 {
namespace {

constexpr NameNumber kPath = 4;  // Appendix A.

// So many entries may stand in a field's way and be worth more. This bounds the work for a field.
constexpr int kMostObstacles = 16;

}  // namespace

// Paths can be very long and seldom come again, which a short connection has no time to learn.
EncoderTable::EncoderTable() {
  forecast_.doubt(kPath);
  set_maximum_size(hpack::kDefaultTableSize);
}

void EncoderTable::set_maximum_size(std::uint32_t size) {
  table_.set_maximum_size(size);
  is_crowded_ = false;
  pace_ = (std::uint64_t{kTurn} << 32) / std::max(size, 1U);
  resent_ = size * kOctet / 32;  // A guess, until there has been a turn.
  price_turn();
}

// Section 4.4: it would empty the table. If that is empty, the wider prefix comes free.
bool EncoderTable::offer_too_large(const HashedField& field, Indexing indexing) {
  if (indexing == Indexing::adaptive && entries().count() > 0) return false;
  table_.insert(field);
  return true;
}

void EncoderTable::start_weighing(std::uint64_t size) {
  is_crowded_ = !is_roomy_for(size);
  forecast_.serve_table_of(entries().maximum_size());
}

// An evicted entry that is worth more for its size would come straight back, and so leaves no room.
// Without this test, lists that overflow the table would each evict all that the next one needs.
bool EncoderTable::can_make_way(const HashedField& field, std::uint64_t gain,
                                const Forecast::Outlook& outlook) const {
  const std::uint64_t size = size_of({field.name, field.value});
  int obstacles = 0;
  std::uint64_t room = free_room();
  for (std::uint64_t number = entries().oldest_number(); room < size; ++number) {
    if (number == entries().next_number()) return false;
    const Entry entry = entries().numbered(number);
    // A new cookie, date or token mostly takes the place of the last.
    const bool is_outdated = outlook.is_new && table_.name_hash_of_entry(number) == field.name_hash;
    const std::uint64_t worth =
        forecast_.hits_of_entry(table_.note_on(number), outlook) * saving_of(entry.value);
    if (is_outdated || worth / size_of(entry) <= gain / size) {
      room += size_of(entry);
    } else if (++obstacles == kMostObstacles) {
      return false;
    }
  }
  return true;
}

void EncoderTable::make_way(const HashedField& field, const Forecast::Outlook& outlook) {
  const std::uint64_t size = size_of({field.name, field.value});
  std::uint64_t room = free_room();
  for (std::uint64_t number = entries().oldest_number(); room < size; ++number) {
    forecast_.note_eviction(table_.hash_of_entry(number), table_.note_on(number));
    room += size_of(entries().numbered(number));
  }
  resent_ -= resent_ * time_to_store(size) / kTurn;
  if (outlook.demand.was_stored)
    resent_ += saving_of(field.value) * std::min(outlook.hits, kOneUse);
  price_turn();
}

[[gnu::flatten]] bool EncoderTable::store(const HashedField& field, Demand demand) {
  forecast_.pass(time_to_store(size_of({field.name, field.value})));
  demand.last_used = forecast_.now();
  return table_.insert(field, demand);
}

// What is sent again takes room and evicts in its turn, so a turn costs more than that. Nor is room
// free while nothing has had to be sent again.
void EncoderTable::price_turn() {
  cost_of_turn_ = resent_ * 11 / 4 + entries().maximum_size() * kOctet / 32;
}

}  // namespace hpackcheck::codec::rfc7541
