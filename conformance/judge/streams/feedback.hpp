// What a decoder may and must write on its decoder stream (RFC 9204, sections 2.2.2 and 4.4).
#pragma once

#include <optional>
#include <set>
#include <string_view>

#include "conformance/judge/streams/forecast.hpp"
#include "conformance/model/rfc9204/acknowledgments.hpp"

namespace hpackcheck::streams {

class FeedbackCheck {
 public:
  FeedbackCheck(const model::Format& format, const StreamSettings& settings)
      : format_(format), acknowledgments_(format), has_table_(settings.max_table_capacity > 0) {}

  // What has happened at the decoder.
  void note_insert_count(std::uint64_t count) { acknowledgments_.note_insert_count(count); }
  void note_blocked(std::uint64_t stream) { blocked_.insert(stream); }
  void note_section(std::uint64_t stream, std::uint64_t required_insert_count, bool refused);
  void note_cancellation(std::uint64_t stream);

  // What it has written. Both give the first thing that is wrong.
  std::optional<model::Fault> hear(std::string_view octets);
  std::optional<model::Fault> what_is_missing() const;

  std::uint64_t known_received_count() const { return acknowledgments_.known_received_count(); }

 private:
  std::optional<model::Fault> hear_cancellation(std::uint64_t stream, bool was_awaited);

  const model::Format& format_;
  qpack::Acknowledgments acknowledgments_;
  bool has_table_;
  std::string unfinished_;
  std::set<std::uint64_t> blocked_;
  std::set<std::uint64_t> abandoned_;  // Cancelled or refused, so that no acknowledgment is owed.
  std::set<std::uint64_t> owed_cancellations_;
};

}  // namespace hpackcheck::streams
