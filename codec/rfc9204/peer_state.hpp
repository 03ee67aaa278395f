// Sections 2.1 and 4.4: what an encoder knows of the decoder, from the decoder stream.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "codec/common/element_reader.hpp"
#include "codec/common/ring.hpp"

namespace hpackcheck::codec::qpack {

class PeerState {
 public:
  // Section 7.3. Beyond so many unacknowledged sections, the dynamic table is not used.
  static constexpr std::size_t kMostSections = 1024;

  // Section 2.1.4.
  std::uint64_t known_received_count() const { return known_received_count_; }
  std::size_t unacknowledged_sections() const { return sections_.size(); }

  // Section 2.1.2: the streams that could become blocked.
  std::uint64_t streams_at_risk() const { return streams_at_risk_; }
  bool is_at_risk(std::uint64_t stream) const;

  // Section 2.1.1, for an entry that has only evictable ones before it.
  bool is_evictable(std::uint64_t index) const {
    return index < known_received_count_ && entries_[index].oldest_of_sections == 0;
  }

  // An entry was added, and the oldest in the table is now this.
  void note_insertion(std::uint64_t oldest_index) {
    while (entries_.first() < oldest_index) entries_.pop();
    entries_.push({});
  }
  // A section that refers to the dynamic table was written.
  void note_section(std::uint64_t stream, std::uint64_t oldest_reference,
                    std::uint64_t required_insert_count);

  Error read_decoder_stream(std::string_view octets);

 private:
  struct SentSection {
    std::uint64_t stream = 0;
    std::uint64_t oldest_reference = 0;
    // The largest of its own and those before it on its stream, which are acknowledged first.
    std::uint64_t required_insert_count = 0;
  };
  // How many have this entry at one end of their references.
  struct EntryUse {
    std::uint32_t oldest_of_sections = 0;
    std::uint32_t newest_of_streams = 0;  // Kept only until the entry is known to be received.
  };
  using Place = std::vector<SentSection>::const_iterator;

  bool read_instruction(Input& input);
  bool read_section_acknowledgment(Input& input);
  bool read_stream_cancellation(Input& input);
  bool read_insert_count_increment(Input& input);

  Place first_section_of(std::uint64_t stream) const;
  Place after_sections_of(std::uint64_t stream) const;
  std::uint64_t required_by(std::uint64_t stream, Place after_its_sections) const;
  void add_risk(std::uint64_t required_insert_count);
  void remove_risk(std::uint64_t required_insert_count);
  void raise_known_received_count(std::uint64_t count);
  void forget(Place first, Place end);

  std::vector<SentSection> sections_;  // By stream, and then in the order sent.
  Ring<EntryUse> entries_;             // By absolute index.
  std::uint64_t known_received_count_ = 0;
  std::uint64_t streams_at_risk_ = 0;
  ElementReader decoder_stream_;
  Error error_;
};

}  // namespace hpackcheck::codec::qpack
