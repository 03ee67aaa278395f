// The receiving end of the decoder stream (RFC 9204, sections 2.1.4, 2.2.2 and 4.4).
#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "conformance/model/rfc9204/framing.hpp"

namespace hpackcheck::model::rfc9204 {

// Offsets count from the start of the decoder stream.
struct Heard {
  // Of whole instructions only. An acknowledgment on a stream whose sections were cancelled is a
  // fault with state_uncertain, since section 4.4.1 speaks only of those that were acknowledged.
  Findings findings{};
  // These three are as in InsertsOutcome.
  bool unfinished = false;
  bool doomed = false;
  Findings foreseen{};

  std::vector<Placed<DecoderInstruction>> instructions{};  // With a faulty one last.
  std::vector<Span> spans{};                               // Only when a trace was asked for.
};

class Acknowledgments {
 public:
  explicit Acknowledgments(const Format& format) : format_(&format) {}

  void note_insert_count(std::uint64_t total) { insert_count_ = total; }
  // Ignored for a count of 0.
  void note_section(std::uint64_t stream, std::uint64_t required_insert_count,
                    std::vector<std::uint64_t> references = {});
  // Octets cut anywhere. After a fault it reads nothing, and gives that fault again.
  Heard hear(std::string_view octets, bool trace = false);

  std::uint64_t known_received_count() const { return known_received_count_; }
  // Unacknowledged sections with a count above 0.
  std::size_t outstanding(std::uint64_t stream) const;
  // By their oldest outstanding section.
  std::vector<std::uint64_t> outstanding_streams() const;

  // Section 2.1.2: the streams that could become blocked.
  std::size_t streams_at_risk() const { return at_risk_.size(); }
  bool is_at_risk(std::uint64_t stream) const;
  // Section 2.1.1.
  bool is_evictable(std::uint64_t absolute) const {
    return absolute < known_received_count_ && reference_counts_.count(absolute) == 0;
  }

 private:
  struct Section {
    std::uint64_t serial = 0;
    std::uint64_t required_insert_count = 0;
    std::vector<std::uint64_t> references{};
  };
  struct Stream {
    std::list<Section> sections{};  // Oldest first, and never none.
    std::uint64_t highest_count = 0;
  };

  void read_whole_instructions(Heard& heard, bool trace);
  Findings foresee() const;
  bool is_doomed() const;
  void acknowledge(const Integer& stream, std::size_t offset, Findings& findings);
  void cancel(std::uint64_t stream);
  void increment(const Integer& amount, std::size_t offset, Findings& findings);
  std::uint64_t unacknowledged_inserts() const;
  void raise_known_received_count(std::uint64_t count);
  void release(const Section& section);

  const Format* format_;
  std::uint64_t insert_count_ = 0;
  std::uint64_t known_received_count_ = 0;
  std::uint64_t sections_noted_ = 0;
  std::map<std::uint64_t, Stream> streams_;
  std::set<std::pair<std::uint64_t, std::uint64_t>> at_risk_;  // The highest count, and the stream.
  std::map<std::uint64_t, std::size_t> reference_counts_;
  std::set<std::uint64_t> cancelled_;  // With sections outstanding.

  std::string buffer_;      // What follows the last whole instruction,
  std::size_t origin_ = 0;  // and its offset in the stream.
  Frontier frontier_;
  Findings foreseen_;
  Findings failure_;
};

}  // namespace hpackcheck::model::rfc9204
