#include "conformance/model/rfc9204/ledger.hpp"

#include <algorithm>
#include <limits>
#include <string>

namespace hpackcheck::model::rfc9204 {
namespace {

constexpr std::uint64_t kUnbounded = std::numeric_limits<std::uint64_t>::max();
constexpr Limits kNoLimits{.integer_value = kUnbounded,
                           .integer_octets = std::numeric_limits<std::uint32_t>::max(),
                           .string_length = kUnbounded,
                           .header_list = kUnbounded};

std::uint64_t needed_insert_count(const std::vector<std::uint64_t>& references) {
  return references.empty() ? 0 : *std::max_element(references.begin(), references.end()) + 1;
}

// An entry that the section wants and the table has dropped. If its newest is long gone, the count
// is taken for one that has wrapped (section 4.5.1.1), and the section looks blocked.
std::optional<std::uint64_t> lost_entry(const SectionOutcome& section,
                                        std::uint64_t max_table_capacity) {
  const std::uint64_t full_range = 2 * (max_table_capacity / kEntryOverhead);
  if (section.blocked && section.required_insert_count > full_range) {
    return section.required_insert_count - full_range - 1;
  }
  const std::optional<Fault>& fault = section.findings.fault;
  if (fault && fault->cause == "entry-evicted") return section.references.back();
  return std::nullopt;
}

}  // namespace

// Whether too many streams could block depends on the feedback, which the decoder does not know.
Ledger::Ledger(const Format& format, StreamSettings settings, Context context)
    : settings_(settings),
      decoder_(format, {settings.max_table_capacity, kUnbounded}, context, kNoLimits),
      feedback_(format) {}

Ledger::Sent Ledger::send(std::uint64_t stream, std::string_view section, std::string_view inserts,
                          bool trace) {
  const std::uint64_t dropped_before = table().dropped_count();
  Sent sent{.inserts = decoder_.read_inserts(inserts, trace),
            .section = decoder_.read_section(stream, section, trace)};
  decoder_.cancel(stream);

  if (settings_.max_table_capacity == 0 && !inserts.empty()) {
    sent.breach = {"instruction-without-table", inserts_length_, "3.2.3",
                   "the encoder stream is used though the maximum capacity is 0"};
  } else {
    sent.breach = breach_in_inserts(sent, dropped_before);
  }
  sent.in_inserts = sent.breach.has_value();
  if (!sent.breach) sent.breach = breach_in_section(stream, sent.section);

  inserts_length_ += inserts.size();
  feedback_.note_insert_count(table().insert_count());
  feedback_.note_section(stream, sent.section.required_insert_count, sent.section.references);
  return sent;
}

// Section 2.1.1.
std::optional<Fault> Ledger::breach_in_inserts(const Sent& sent,
                                               std::uint64_t dropped_before) const {
  const InsertsOutcome& inserts = sent.inserts;
  const std::optional<std::uint64_t> lost = lost_entry(sent.section, settings_.max_table_capacity);
  std::uint64_t absolute = dropped_before;
  for (std::size_t i = 0; i < inserts.dropped_counts.size(); ++i) {
    for (; absolute < inserts.dropped_counts[i]; ++absolute) {
      const auto breach = [&](const char* cause, const std::string& reason) {
        return Fault{cause, inserts.instructions[i].offset, "2.1.1",
                     "absolute index " + std::to_string(absolute) + " is evicted though " + reason};
      };
      if (absolute >= known_received_count()) {
        return breach("evicts-unacknowledged",
                      "the Known Received Count is " + std::to_string(known_received_count()));
      }
      if (!is_evictable(absolute)) {
        return breach("evicts-referenced", "an unacknowledged section refers to it");
      }
      if (absolute == lost) {
        return breach("evicts-referenced", "the section sent with it refers to it");
      }
    }
  }
  return inserts.findings.fault ? inserts.findings.fault : inserts.foreseen.fault;
}

// Section 2.1.2.
std::optional<Fault> Ledger::breach_in_section(std::uint64_t stream,
                                               const SectionOutcome& section) const {
  if (section.findings.fault) return section.findings.fault;
  const auto breach = [&section](const char* cause, const std::string& reason) {
    return Fault{cause, 0, "2.1.2",
                 "the Required Insert Count is " + std::to_string(section.required_insert_count) +
                     ", but " + reason};
  };
  if (section.count_is_larger_than_needed) {
    return breach("insert-count-too-large",
                  "the section needs " + std::to_string(needed_insert_count(section.references)));
  }
  if (section.blocked) {
    return breach("inserts-missing",
                  "the encoder has written " + count_of(table().insert_count(), "insertion"));
  }
  if (section.required_insert_count > known_received_count() && !feedback_.is_at_risk(stream) &&
      streams_at_risk() >= settings_.blocked_streams) {
    return breach("too-many-blocked-streams",
                  "the Known Received Count is " + std::to_string(known_received_count()) +
                      ", so " + count_of(streams_at_risk() + 1, "stream") +
                      " could become blocked where the setting allows " +
                      std::to_string(settings_.blocked_streams));
  }
  return std::nullopt;
}

}  // namespace hpackcheck::model::rfc9204
