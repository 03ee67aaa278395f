// How often an encoder expects a field to come again, from what it has seen.
//
// Time is the table's. A turn passes as its size in octets is stored, which is how long an entry
// stays. A field is expected about as often in the next turn as it has come of late.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "codec/common/fading.hpp"

namespace hpackcheck::codec::rfc7541 {

// Uses are counted in fractions of kOneUse, and time in fractions of kTurn.
inline constexpr std::uint32_t kOneUse = 256;
inline constexpr std::uint32_t kTurn = 1 << 16;

// Names are told apart by a number, which several may share.
using NameNumber = std::uint8_t;
inline constexpr NameNumber kNoName = 0;

// What is known of one field.
struct Demand {
  std::uint16_t uses = 0;
  std::uint16_t last_used = 0;        // In ticks. The count wraps, which only spoils a guess.
  NameNumber waiting_name = kNoName;  // The field's name, until the field first comes again.
  bool was_stored = false;
};

class Forecast {
 public:
  struct Outlook {
    Demand demand{};
    std::uint32_t hits = 0;  // That an entry could expect.
    bool is_new = false;
    std::uint16_t last_came = 0;  // Unless it is new.
  };

  // This must precede the first miss or eviction. A larger table keeps more fields, so more are
  // remembered for it, starting afresh.
  void serve_table_of(std::uint64_t size) {
    const std::uint64_t count = std::bit_ceil(std::clamp(size / 8, kFewestRecords, kMostRecords));
    if (count <= records_.size()) return;
    records_ = std::vector<Record>(count);
    mask_ = count - 1;
  }

  // The name starts as if several of its values had come only once.
  void doubt(NameNumber name) { names_[name].new_values = kLatestValues / 8; }

  void pass(std::uint32_t time) { clock_ += time; }
  std::uint16_t now() const { return static_cast<std::uint16_t>(clock_ / (kTurn / kTicksInTurn)); }

  // The field of an entry has come. To save time, its earlier uses are capped and not faded.
  void note_hit(Demand& demand) {
    names_[std::exchange(demand.waiting_name, kNoName)].returns += kOneReturn;
    demand.uses = one_more_than(demand.uses);
    demand.last_used = now();
  }

  // The field with this hash has come, and is not in the table.
  Outlook note_miss(std::uint32_t hash, NameNumber name) {
    Record& record = records_[hash & mask_];
    Demand& demand = record.demand;
    const std::uint32_t uses = record.tag == tag_of(hash) ? left_of(demand.uses, demand) : 0;
    if (uses == 0) {
      const Outlook outlook = note_new_field(name);
      record = {tag_of(hash), outlook.demand};
      return outlook;
    }
    names_[demand.waiting_name].returns +=
        static_cast<std::uint16_t>(std::min(uses, kOneUse) * kOneReturn / kOneUse);
    const std::uint16_t last_came = demand.last_used;
    demand = {one_more_than(uses), now(), kNoName, demand.was_stored};
    return {demand, uses, false, last_came};
  }

  // Only the earlier values of its name say anything of a field that has not come before.
  std::uint32_t hits_of_new_field(NameNumber number) const {
    const Name& name = names_[number];
    return (kHitsForReturn * name.returns / kOneReturn + kAssumedHits) /
           (name.new_values + kAssumedValues);
  }

  Outlook note_new_field(NameNumber number) {
    const std::uint32_t hits = hits_of_new_field(number);
    Name& name = names_[number];
    if (++name.new_values == kLatestValues) {
      name.new_values /= 2;
      name.returns /= 2;
    }
    return {{kOneUse, now(), number, false}, hits, true};
  }

  void note_eviction(std::uint32_t hash, Demand demand) {
    demand.was_stored = true;
    records_[hash & mask_] = {tag_of(hash), demand};
  }

  // What an entry can expect, beside a field that wants its room. If the entry has come again
  // since that field last did, it is given a little more than the field.
  std::uint32_t hits_of_entry(const Demand& demand, const Outlook& rival) const {
    const auto past_hits = static_cast<std::uint16_t>(demand.uses - kOneUse);
    const std::uint32_t hits = left_of(past_hits, demand) / 3;
    const bool keeps_up = !rival.is_new && past_hits > 0 &&
                          static_cast<std::int16_t>(demand.last_used - rival.last_came) >= 0;
    return keeps_up ? std::max(hits, rival.hits * 5 / 4) : hits;
  }

 private:
  static constexpr std::uint64_t kFewestRecords = 256;
  static constexpr std::uint64_t kMostRecords = 8192;
  static constexpr std::uint32_t kMostUses = 24 * kOneUse;

  // A field that is not in the table. Whichever came last has the place.
  struct Record {
    std::uint16_t tag = 0;
    Demand demand{};
  };

  // How many of a name's latest new values have come again.
  struct Name {
    std::uint16_t new_values = 0;
    std::uint16_t returns = 0;  // In fractions of kOneReturn.
  };
  static constexpr std::uint16_t kOneReturn = 64;
  static constexpr std::uint16_t kLatestValues = 128;
  // A value that comes again mostly does so several times.
  static constexpr std::uint32_t kHitsForReturn = 7 * kOneUse / 4;
  // Each name starts as if a few of its values had been seen.
  static constexpr std::uint32_t kAssumedValues = 4;
  static constexpr std::uint32_t kAssumedHits = kOneUse;

  static constexpr std::uint32_t kTicksInTurn = 32;
  static constexpr std::uint32_t kHalfLife = 3 * kTicksInTurn / 4;
  static constexpr std::uint32_t kOblivion = 12 * kTicksInTurn;

  static std::uint16_t tag_of(std::uint32_t hash) { return static_cast<std::uint16_t>(hash >> 16); }
  static std::uint16_t one_more_than(std::uint32_t uses) {
    return static_cast<std::uint16_t>(std::min(uses + kOneUse, kMostUses));
  }

  std::uint32_t left_of(std::uint16_t uses, const Demand& demand) const {
    const std::uint32_t age = static_cast<std::uint16_t>(now() - demand.last_used);
    return faded<kHalfLife, kOblivion>(uses, age);
  }

  std::uint64_t clock_ = 0;
  std::uint64_t mask_ = 0;
  std::vector<Record> records_;
  std::array<Name, 256> names_{};
};

}  // namespace hpackcheck::codec::rfc7541
