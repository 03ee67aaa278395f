// A QPACK decoder (RFC 9204, section 2.2) that gives each thing it reads its verdict.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "conformance/model/rfc9204/encoder_stream.hpp"
#include "conformance/model/rfc9204/section_reader.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::model::rfc9204 {

struct SectionOutcome : Outcome {
  // Then the findings and fields are provisional: what a decoder that looks ahead could see without
  // the missing entries. A provisional fault ends nothing, and comes again from resume().
  bool blocked = false;
  // The objection is to the prefix or to holding the section, so our own decoder does not wait.
  bool objects_at_once = false;

  std::uint64_t required_insert_count = 0;
  std::uint64_t base = 0;
  // Absolute indices, in wire order. At the fault entry-evicted, the last is of that entry.
  std::vector<std::uint64_t> references{};
  bool count_is_larger_than_needed = false;
};

// It refers to its format, which must outlive it. A fault in a section changes none of its state.
class Decoder {
 public:
  Decoder(const Format& format, StreamSettings settings, Context context, Limits limits = kLimits);

  void set_list_limit(std::uint64_t limit) { limits_.header_list = limit; }

  InsertsOutcome read_inserts(std::string_view octets, bool trace = false);
  // The stream must hold no section. A blocked one is held even if there is an objection to it.
  SectionOutcome read_section(std::uint64_t stream, std::string_view wire, bool trace = false);

  // A section that came blocked and is neither resumed nor cancelled.
  bool holds(std::uint64_t stream) const { return held_.count(stream) > 0; }
  // By Required Insert Count, then by arrival.
  std::vector<std::uint64_t> held_streams() const;
  // The first of those, of which there must be one.
  std::uint64_t first_held_stream() const { return streams_by_turn_.begin()->second; }
  // It holds one whose entries have come.
  bool is_unblocked(std::uint64_t stream) const;
  // Reads the held section against the table of this moment, and keeps it if it is still blocked.
  // If it was valid when it became unblocked but an entry has gone since, the fault comes with
  // Findings::fields_uncertain.
  SectionOutcome resume(std::uint64_t stream, bool trace = false);
  void cancel(std::uint64_t stream);

  const DynamicTable& table() const { return encoder_stream_.table(); }
  const StreamSettings& settings() const { return settings_; }

 private:
  using Turn = std::pair<std::uint64_t, std::uint64_t>;  // The Required Insert Count, and arrival.
  struct Held {
    std::string wire{};
    std::size_t size = 0;            // Less its prefix.
    std::uint64_t insert_count = 0;  // When it came, which its prefix is relative to.
    Turn turn{};
    std::optional<std::uint64_t> dropped_when_unblocked{};
  };

  void unblock(std::uint64_t insert_count, std::uint64_t dropped_count);
  bool hold(std::uint64_t stream, std::string_view wire, std::uint64_t required_insert_count,
            Cursor& cursor);
  void read_lines(SectionReader& reader, Cursor& cursor, SectionOutcome& outcome) const;
  bool was_valid_when_unblocked(const Held& held) const;

  const Format* format_;
  StreamSettings settings_;
  Context context_;
  Limits limits_;
  EncoderStream encoder_stream_;

  std::map<std::uint64_t, Held> held_;
  std::map<Turn, std::uint64_t> streams_by_turn_;
  std::uint64_t arrivals_ = 0;
  std::uint64_t blocked_streams_ = 0;
  std::uint64_t held_size_ = 0;
};

}  // namespace hpackcheck::model::rfc9204
