// What an encoder must keep track of (RFC 9204, section 2.1), kept from outside it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "conformance/model/rfc9204/acknowledgments.hpp"
#include "conformance/model/rfc9204/decoder.hpp"

namespace hpackcheck::model::rfc9204 {

class Ledger {
 public:
  using Heard = rfc9204::Heard;
  struct Sent {
    // The first rule that the encoder broke, given only the feedback that it has heard: a fault
    // that a decoder finds, or instruction-without-table, evicts-unacknowledged, evicts-referenced,
    // insert-count-too-large, inserts-missing or too-many-blocked-streams.
    std::optional<Fault> breach{};
    bool in_inserts = false;  // The breach's offset is in the encoder stream, not in the section.
    InsertsOutcome inserts{};
    SectionOutcome section{};
  };

  Ledger(const Format& format, StreamSettings settings, Context context);

  // What the encoder wrote for one list. `inserts` is applied first. No limits of ours apply.
  Sent send(std::uint64_t stream, std::string_view section, std::string_view inserts,
            bool trace = false);
  Heard hear(std::string_view octets, bool trace = false) { return feedback_.hear(octets, trace); }

  // As in Acknowledgments.
  std::uint64_t known_received_count() const { return feedback_.known_received_count(); }
  std::size_t outstanding(std::uint64_t stream) const { return feedback_.outstanding(stream); }
  std::vector<std::uint64_t> outstanding_streams() const { return feedback_.outstanding_streams(); }
  std::size_t streams_at_risk() const { return feedback_.streams_at_risk(); }
  bool is_evictable(std::uint64_t absolute) const { return feedback_.is_evictable(absolute); }

  const DynamicTable& table() const { return decoder_.table(); }

 private:
  std::optional<Fault> breach_in_inserts(const Sent& sent, std::uint64_t dropped_before) const;
  std::optional<Fault> breach_in_section(std::uint64_t stream, const SectionOutcome& section) const;

  StreamSettings settings_;
  Decoder decoder_;  // It gets each instruction as soon as that is written.
  Acknowledgments feedback_;
  std::size_t inserts_length_ = 0;
};

}  // namespace hpackcheck::model::rfc9204
