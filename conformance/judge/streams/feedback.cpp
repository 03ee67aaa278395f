#include "conformance/judge/streams/feedback.hpp"

#include <fmt/format.h>

namespace hpackcheck::streams {

void FeedbackCheck::note_section(std::uint64_t stream, std::uint64_t required_insert_count,
                                 bool refused) {
  blocked_.erase(stream);
  acknowledgments_.note_section(stream, required_insert_count);
  if (refused) abandoned_.insert(stream);
}

void FeedbackCheck::note_cancellation(std::uint64_t stream) {
  blocked_.erase(stream);
  // A stream that it has refused may have been cancelled already.
  if (abandoned_.insert(stream).second && has_table_) owed_cancellations_.insert(stream);
}

// An instruction at a time, since a cancellation is judged by what was outstanding before it.
std::optional<model::Fault> FeedbackCheck::hear(std::string_view octets) {
  unfinished_ += octets;
  std::size_t end = 0;
  for (const auto& [instruction, offset, length] :
       qpack::parse_decoder_stream(unfinished_, format_, qpack::kLimits, false).elements) {
    const std::uint64_t stream = instruction.number.value;
    const bool was_awaited = acknowledgments_.outstanding(stream) > 0 || blocked_.contains(stream);
    auto fault = acknowledgments_.hear(unfinished_.substr(offset, length)).findings.fault;
    if (!fault && instruction.kind == qpack::DecoderInstruction::Kind::cancellation)
      fault = hear_cancellation(stream, was_awaited);
    if (fault) return fault;
    end = offset + length;
  }
  unfinished_.erase(0, end);
  return std::nullopt;
}

std::optional<model::Fault> FeedbackCheck::hear_cancellation(std::uint64_t stream,
                                                             bool was_awaited) {
  owed_cancellations_.erase(stream);
  if (!was_awaited || abandoned_.contains(stream)) return std::nullopt;
  return model::Fault{"cancellation-unexpected", 0, "4.4.2",
                      fmt::format("stream {} is cancelled, though it is still read", stream)};
}

std::optional<model::Fault> FeedbackCheck::what_is_missing() const {
  if (!unfinished_.empty())
    return model::Fault{"feedback-unfinished", 0, "4.4", "its last instruction is never finished"};
  for (const std::uint64_t stream : acknowledgments_.outstanding_streams()) {
    if (abandoned_.contains(stream)) continue;
    return model::Fault{"acknowledgment-missing", 0, "2.2.2.1",
                        fmt::format("a section on stream {} is never acknowledged", stream)};
  }
  if (owed_cancellations_.empty()) return std::nullopt;
  return model::Fault{
      "cancellation-missing", 0, "2.2.2.2",
      fmt::format("stream {} is reset, but never cancelled", *owed_cancellations_.begin())};
}

}  // namespace hpackcheck::streams
