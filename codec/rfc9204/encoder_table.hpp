// Sections 2.1.1 and 4.3: an encoder's dynamic table, and what it chooses to keep there.
//
// An entry is worth the octets that one use saves, times the uses that are expected. A field is
// stored if it is worth more than it costs to make room. Of the entries in its way, those that are
// worth more for their size are duplicated, and the others are lost.
#pragma once

#include <cstdint>
#include <optional>

#include "codec/hpack/searchable_table.hpp"
#include "codec/rfc9204/forecast.hpp"
#include "codec/rfc9204/peer_state.hpp"
#include "codec/rfc9204/section_writer.hpp"
#include "codec/rfc9204/stream_output.hpp"

namespace hpackcheck::codec::qpack {

class EncoderTable {
 public:
  EncoderTable(std::uint32_t capacity, PeerState& peer);

  const hpack::SearchableTable& contents() const { return table_; }
  // Section 2.1.1.1. No entry below this is to be referred to.
  std::uint64_t draining_index() const { return std::max(draining_, entries().oldest_number()); }
  // Entries below this may have a newer copy.
  std::uint64_t first_uncopied() const { return first_uncopied_; }

  void start_section(bool may_block, Huffman huffman) {
    forecast_.start_section();
    may_block_ = may_block;
    huffman_ = huffman;
    wants_room_ = false;
  }

  // The section has a field that this entry holds.
  void note_hit(const HashedField& field, std::uint64_t index) {
    forecast_.note_repeat(field, worths_[index].demand);
    if (index < draining_) wants_room_ = true;
  }

  // The section has a field that no entry holds, and `name` is the best that a literal can do.
  // Stores the field or its name if that pays, and returns the best that a line can then do.
  Line offer(const HashedField& field, Line name, Indexing indexing);

  // Returns the instructions for the encoder stream.
  std::string_view finish_section();

 private:
  struct Worth {
    Demand demand;
    std::uint32_t saving = 0;  // In octets. It is 0 once the entry has a newer copy.
  };

  // What making room would take. Costs and worths are in octets, times Demand::kOneUse.
  struct Clearance {
    bool is_possible = false;
    bool must_wait = false;  // For sections to be acknowledged.
    std::uint64_t end = 0;   // The first entry that stays where it is.
  };

  const hpack::DynamicTable& entries() const { return table_.entries(); }
  std::uint64_t free_room() const { return entries().maximum_size() - entries().size(); }
  std::uint64_t size_at(std::uint64_t index) const { return size_of(entries().numbered(index)); }
  std::uint64_t worth_of(const Worth& worth) const;
  bool is_in_use(std::uint64_t index) const;

  Line offer_name(const HashedField& field, Line name);
  bool store(const HashedField& field, Line name, std::size_t octets_spared, Indexing indexing);
  bool make_room(std::uint64_t size, std::uint64_t gain);
  Clearance survey(std::uint64_t size, std::uint64_t gain) const;
  bool deserves_copy(std::uint64_t index, std::uint64_t density) const;
  void copy_draining_entries();

  void insert(const HashedField& field, Line name, Worth worth);
  void duplicate(std::uint64_t index);
  void note_insertion(Worth worth);

  PeerState& peer_;
  hpack::SearchableTable table_;
  Ring<Worth> worths_;  // By absolute index.
  Forecast forecast_;
  StreamOutput instructions_;
  std::uint64_t draining_ = 0;
  std::uint64_t first_uncopied_ = 0;

  // Of the section being encoded.
  bool may_block_ = false;
  bool wants_room_ = false;
  Huffman huffman_ = Huffman::when_shorter;
};

}  // namespace hpackcheck::codec::qpack
