#include "codec/rfc9204/peer_state.hpp"

#include <algorithm>

#include "codec/rfc9204/wire.hpp"

namespace hpackcheck::codec::qpack {
namespace {

constexpr Limits kFeedbackLimits;

}  // namespace

bool PeerState::is_at_risk(std::uint64_t stream) const {
  return required_by(stream, after_sections_of(stream)) > known_received_count_;
}

void PeerState::note_section(std::uint64_t stream, std::uint64_t oldest_reference,
                             std::uint64_t required_insert_count) {
  const Place place = after_sections_of(stream);
  const std::uint64_t before = required_by(stream, place);
  const std::uint64_t now = std::max(before, required_insert_count);
  remove_risk(before);
  add_risk(now);
  ++entries_[oldest_reference].oldest_of_sections;
  sections_.insert(place, {stream, oldest_reference, now});
}

[[gnu::flatten]] Error PeerState::read_decoder_stream(std::string_view octets) {
  if (error_) return error_;
  return error_ = decoder_stream_.read(octets, false, [this](Input& input) {
    while (!input.at_end() && read_instruction(input)) input.commit();
  });
}

// Section 4.4.
bool PeerState::read_instruction(Input& input) {
  if (kSectionAcknowledgment.matches(input.peek())) return read_section_acknowledgment(input);
  if (kStreamCancellation.matches(input.peek())) return read_stream_cancellation(input);
  return read_insert_count_increment(input);
}

// Section 4.4.1.
bool PeerState::read_section_acknowledgment(Input& input) {
  std::uint64_t stream = 0;
  if (!hpack::read_integer(input, kSectionAcknowledgment, kFeedbackLimits, stream)) return false;
  const Place earliest = first_section_of(stream);
  if (earliest == sections_.end() || earliest->stream != stream) {
    return input.fail(Cause::acknowledgment_unexpected);
  }
  raise_known_received_count(earliest->required_insert_count);
  forget(earliest, earliest + 1);
  return true;
}

// Section 4.4.2.
bool PeerState::read_stream_cancellation(Input& input) {
  std::uint64_t stream = 0;
  if (!hpack::read_integer(input, kStreamCancellation, kFeedbackLimits, stream)) return false;
  const Place end = after_sections_of(stream);
  remove_risk(required_by(stream, end));
  forget(first_section_of(stream), end);
  return true;
}

// Section 4.4.3.
bool PeerState::read_insert_count_increment(Input& input) {
  std::uint64_t increment = 0;
  if (!hpack::read_integer(input, kInsertCountIncrement, kFeedbackLimits, increment)) return false;
  if (increment == 0) return input.fail(Cause::increment_zero);
  if (increment > entries_.next() - known_received_count_) {
    return input.fail(Cause::increment_too_large);
  }
  raise_known_received_count(known_received_count_ + increment);
  return true;
}

PeerState::Place PeerState::first_section_of(std::uint64_t stream) const {
  return std::partition_point(sections_.begin(), sections_.end(),
                              [=](const SentSection& section) { return section.stream < stream; });
}

PeerState::Place PeerState::after_sections_of(std::uint64_t stream) const {
  return std::partition_point(sections_.begin(), sections_.end(),
                              [=](const SentSection& section) { return section.stream <= stream; });
}

// The Insert Count with which the decoder can read all that is outstanding on a stream.
std::uint64_t PeerState::required_by(std::uint64_t stream, Place after_its_sections) const {
  if (after_its_sections == sections_.begin()) return 0;
  const SentSection& last = after_its_sections[-1];
  return last.stream == stream ? last.required_insert_count : 0;
}

void PeerState::add_risk(std::uint64_t required_insert_count) {
  if (required_insert_count <= known_received_count_) return;
  ++entries_[required_insert_count - 1].newest_of_streams;
  ++streams_at_risk_;
}

void PeerState::remove_risk(std::uint64_t required_insert_count) {
  if (required_insert_count <= known_received_count_) return;
  --entries_[required_insert_count - 1].newest_of_streams;
  --streams_at_risk_;
}

void PeerState::raise_known_received_count(std::uint64_t count) {
  for (; known_received_count_ < count; ++known_received_count_) {
    streams_at_risk_ -= entries_[known_received_count_].newest_of_streams;
  }
}

void PeerState::forget(Place first, Place end) {
  for (Place each = first; each != end; ++each) {
    --entries_[each->oldest_reference].oldest_of_sections;
  }
  sections_.erase(first, end);
}

}  // namespace hpackcheck::codec::qpack
