// Sections 2.1.1 and 4.3: an encoder's dynamic table, and what it chooses to keep there.
//
// An entry is worth the octets that one use saves, times the uses that are expected. A field is
// stored if it is worth more than it costs to make room. Of the entries in its way, those that are
// worth more for their size are duplicated, and the others are lost.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "codec/hpack/searchable_table.hpp"
#include "codec/rfc9204/forecast.hpp"
#include "codec/rfc9204/last_hits.hpp"
#include "codec/rfc9204/peer_state.hpp"
#include "codec/rfc9204/stream_output.hpp"

namespace hpackcheck::codec::qpack {

class EncoderTable {
 public:
  struct Worth {
    Demand demand{};
    std::uint32_t saving = 0;  // In octets. It is 0 once the entry has a newer copy.
    std::uint32_t size = 0;
  };

  // What storing a field would bring. Gains and costs are in kOctet.
  struct Bid {
    Worth worth{};
    std::uint64_t gain = 0;  // 0 if it is not worth trying.
  };
  static constexpr std::uint64_t kOctet = Demand::kOneUse;

  EncoderTable(std::uint32_t capacity, PeerState& peer);

  const hpack::SearchableTable& contents() const { return table_; }
  const hpack::DynamicTable& entries() const { return table_.entries(); }
  LastHits& last_hits() { return last_hits_; }

  // Section 2.1.1.1. No entry below this is to be referred to.
  std::uint64_t draining_index() const { return std::max(draining_, entries().oldest_number()); }
  // From this entry on, none is draining or has a newer copy.
  std::uint64_t first_settled() const { return std::max(draining_index(), first_uncopied_); }

  void start_section(bool may_block, Huffman huffman) {
    forecast_.start_section();
    may_block_ = may_block;
    huffman_ = huffman;
    wants_room_ = false;
    refused_.gain -= refused_.gain / kRefusalSpan;
  }

  // The section has what this entry holds.
  void note_hit(std::uint64_t index) { forecast_.note_repeat(worths_[index].demand); }

  // The section has a field that no entry holds, and an entry would spare so much text each time.
  Bid note_miss(const HashedField& field, std::size_t text_spared, Indexing indexing) {
    const std::uint64_t size = size_of({field.name, field.value});
    if (size > entries().maximum_size()) return {};
    // Huffman coding takes a quarter off most text.
    const Worth worth{forecast_.note_miss(field),
                      static_cast<std::uint32_t>(text_spared * 3 / 4 + 1),
                      static_cast<std::uint32_t>(size)};
    if (indexing == Indexing::always) return {worth, size * Demand::kMostUses};
    const std::uint64_t cost = cost_of(worth);
    const std::uint64_t gain =
        std::max(std::uint64_t{worth.demand.uses} * worth.saving, cost) - cost;
    if (gain > 0) wants_room_ = true;
    const bool is_hopeless = gain < refused_.gain && 2 * size >= refused_.size;
    return {worth, is_hopeless ? 0 : gain};
  }

  // Returns whether the field is now the newest entry. `name` is what a literal would use.
  bool store(const HashedField& field, Line name, const Bid& bid);

  // Returns the instructions for the encoder stream.
  std::string_view finish_section(std::uint64_t oldest_wanted);

 private:
  // An index or a Duplicate, and as much again for pushing the other entries along.
  static constexpr std::uint64_t kHandlingCost = 2 * kOctet;
  static constexpr std::uint64_t kRefusalSpan = 16;  // In sections.

  // What making room would take.
  struct Clearance {
    bool is_possible = false;
    bool must_wait = false;  // For sections to be acknowledged.
    std::uint64_t end = 0;   // The first entry that stays where it is.
    std::size_t copies = 0;  // How many of to_copy_ there are.
  };

  std::uint64_t free_room() const { return entries().maximum_size() - entries().size(); }
  std::uint64_t worth_of(const Worth& worth) const {
    return std::uint64_t{forecast_.expected_uses(worth.demand)} * worth.saving;
  }
  // Of an insertion, apart from what it evicts.
  std::uint64_t cost_of(const Worth& worth) const {
    // A section that may not block has to spell the field out a second time.
    const std::uint64_t cost = may_block_ ? kHandlingCost : worth.saving * kOctet + kOctet;
    if (peer_.known_received_count() > 0 || peer_.unacknowledged_sections() == 0) return cost;
    // While the decoder is silent no room can be won back, so it gets dearer as it runs out.
    return cost + worth.size * (kOctet / 2 * entries().size() / entries().maximum_size());
  }
  bool is_in_use(const Worth& worth) const {
    return forecast_.is_used_now(worth.demand) && worth.saving > 0;
  }

  bool make_room(std::uint64_t size, std::uint64_t gain);
  Clearance survey(std::uint64_t size, std::uint64_t gain);
  void copy_draining_entries();

  void insert(const HashedField& field, Line name, Worth worth);
  void duplicate(std::uint64_t index);
  void note_insertion(Worth worth);

  PeerState& peer_;
  hpack::SearchableTable table_;
  Ring<Worth> worths_;  // By absolute index.
  LastHits last_hits_;
  Forecast forecast_;
  StreamOutput instructions_;
  std::uint64_t draining_ = 0;
  std::uint64_t first_uncopied_ = 0;
  // The last bid that could not pay for its room. For a while, no lower one is tried.
  struct {
    std::uint64_t gain = 0;
    std::uint64_t size = 0;
  } refused_;

  // Of the section being encoded.
  bool may_block_ = false;
  bool wants_room_ = false;
  Huffman huffman_ = Huffman::when_shorter;
  std::array<std::uint64_t, 32> to_copy_{};  // Its size bounds the work for one field.
};

}  // namespace hpackcheck::codec::qpack
