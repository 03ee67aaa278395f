// An encoder's dynamic table, and what Indexing::adaptive chooses to store there.
//
// Section 4.4 evicts the oldest entries, however much they are in use. So each octet stored brings
// nearer the time when those have to be sent again. A field is stored if the octets that it is
// expected to save are more than that costs, and if entries that are worth less can make way.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "codec/hpack/searchable_table.hpp"
#include "codec/rfc7541/forecast.hpp"

namespace hpackcheck::codec::rfc7541 {

class EncoderTable {
 public:
  using Contents = hpack::BasicSearchableTable<Demand>;

  // How a literal would give the field's name.
  struct Name {
    NameNumber number = kNoName;  // Its index, if it is in the static table.
    bool is_indexed = false;
    bool is_shorter_with_indexing = false;  // That form has the wider prefix.
  };

  EncoderTable();

  const Contents& contents() const { return table_; }
  const hpack::DynamicTable& entries() const { return table_.entries(); }

  void set_maximum_size(std::uint32_t size);

  void note_hit(std::uint64_t number) { forecast_.note_hit(table_.note_on(number)); }

  // No table has the field. Returns whether its literal is to be one with indexing, in which case
  // section 4.4 has been applied.
  bool offer(const HashedField& field, Name name, Indexing indexing) {
    if (indexing == Indexing::never) return false;
    const std::uint64_t size = size_of({field.name, field.value});
    if (size > entries().maximum_size()) [[unlikely]]
      return offer_too_large(field, indexing);
    if (!is_crowded_) {
      if (is_free(size, name)) return store(field, forecast_.note_new_field(name.number).demand);
      start_weighing(size);
    }
    const Forecast::Outlook outlook = forecast_.note_miss(field.hash, name.number);
    if (indexing == Indexing::adaptive) {
      const std::uint64_t gain = outlook.hits * saving_of(field.value) + gain_in_name(field, name);
      const bool must_come_again = outlook.is_new && !is_crowded_;
      if (must_come_again || !is_worth_its_room(size, gain) ||
          !can_make_way(field, gain, outlook)) {
        // Without this, a table that stores nothing would never forget.
        forecast_.pass(time_to_store(size) * 3 / 8);
        return false;
      }
    }
    make_way(field, outlook);
    return store(field, outlook.demand);
  }

 private:
  // Gains and costs are in fractions of an octet.
  static constexpr std::uint64_t kOctet = kOneUse;

  // For each hit. Huffman coding takes a quarter off most text.
  static std::uint64_t saving_of(std::string_view text) { return text.size() * 3 / 4 + 1; }

  std::uint64_t free_room() const { return entries().maximum_size() - entries().size(); }
  // The size must fit the table.
  std::uint32_t time_to_store(std::uint64_t size) const {
    return static_cast<std::uint32_t>(size * pace_ >> 32);
  }

  bool is_roomy_for(std::uint64_t size) const {
    return free_room() >= std::max(size, entries().maximum_size() / 4);
  }

  // Until the table is crowded, all is stored but a field that is large for its prospects.
  bool is_free(std::uint64_t size, Name name) const {
    const std::uint32_t hits = forecast_.hits_of_new_field(name.number);
    return is_roomy_for(size) && time_to_store(size) <= 4 * hits * (kTurn / kOneUse);
  }

  // A name that no table has is followed like a field, since an entry serves all its values.
  std::uint64_t gain_in_name(const HashedField& field, Name name) {
    if (name.is_indexed) return name.is_shorter_with_indexing ? kOctet : 0;
    const Forecast::Outlook outlook = forecast_.note_miss(field.name_hash, kNoName);
    return ((outlook.is_new ? 0 : outlook.hits) + kOneUse / 2) * field.name.size();
  }

  // A field pays for the part of a turn that it takes. That counts for less as it grows, because
  // entries that are evicted together are sent again only once.
  bool is_worth_its_room(std::uint64_t size, std::uint64_t gain) const {
    const std::uint64_t part = time_to_store(size);
    return gain * (kTurn + 5 * part) >= cost_of_turn_ * part;
  }

  bool offer_too_large(const HashedField& field, Indexing indexing);
  void start_weighing(std::uint64_t size);
  bool can_make_way(const HashedField& field, std::uint64_t gain,
                    const Forecast::Outlook& outlook) const;
  void make_way(const HashedField& field, const Forecast::Outlook& outlook);
  bool store(const HashedField& field, Demand demand);
  void price_turn();

  Contents table_;
  Forecast forecast_;
  bool is_crowded_ = false;   // It has been, since its size was last set.
  std::uint64_t pace_ = 0;    // The time to store 2^32 octets.
  std::uint64_t resent_ = 0;  // What evicted entries have cost in about the last turn.
  std::uint64_t cost_of_turn_ = 0;
};

}  // namespace hpackcheck::codec::rfc7541
