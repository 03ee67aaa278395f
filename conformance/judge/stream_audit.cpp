#include "conformance/judge/stream_audit.hpp"

#include <fmt/format.h>

#include "conformance/evidence/streams/recording.hpp"
#include "conformance/judge/comparison.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using Feedback = Flow::Feedback;
using model::rfc9204::DecoderInstruction;

Failure failure_for(const model::Fault& breach, std::size_t index, std::string expected,
                    const std::string& where) {
  return {.kind = Failure::Kind::invalid_block,
          .case_index = index,
          .cause = breach.cause,
          .section = breach.section,
          .expected = std::move(expected),
          .actual = fmt::format("{} (offset {} of {})", breach.explanation, breach.offset, where)};
}

}  // namespace

StreamAudit::StreamAudit(const model::Format& format, const Flow& flow)
    : format_(format),
      feedback_(flow.feedback),
      ledger_(format, flow.heading.stream_settings, flow.heading.context) {}

std::optional<Failure> StreamAudit::take(const Story& recording) {
  const std::size_t index = recording.cases.size() - 1;
  const Case& each = recording.cases.back();
  if (each.step == Step::inserts) return take_inserts(recording);
  const StreamSettings& settings = recording.stream_settings;
  const std::uint64_t insert_count = ledger_.table().insert_count();
  const std::uint64_t needed = required_insert_count(*each.wire, settings, insert_count);
  if (needed <= insert_count) return send_section(recording, index);
  blocked_.emplace(needed, index);
  if (blocked_.size() > settings.blocked_streams && !oddity_) {
    oddity_ = {.case_index = index,
               .cause = "record-order",
               .section = "2.1.2",
               .expected = "at most " +
                           counted(settings.blocked_streams, "blocked stream", "blocked streams"),
               .actual = fmt::format("{} with case {}", blocked_.size(), index + 1)};
  }
  return std::nullopt;
}

// A record is written at once, so no feedback comes within it. A paste may join any number.
std::optional<Failure> StreamAudit::take_inserts(const Story& recording) {
  const std::string_view octets = *recording.cases.back().wire;
  const std::size_t stride = feedback_ == Feedback::unknown ? 1 : octets.size();
  for (std::size_t at = 0; at < octets.size(); at += stride) {
    if (auto failure = send_inserts(octets.substr(at, stride), recording.cases.size() - 1))
      return failure;
    while (!blocked_.empty() && blocked_.begin()->first <= ledger_.table().insert_count()) {
      if (auto failure = send_section(recording, blocked_.extract(blocked_.begin()).mapped()))
        return failure;
    }
    acknowledge_inserts();
  }
  return std::nullopt;
}

std::optional<Failure> StreamAudit::send_inserts(std::string_view octets, std::size_t index) {
  // The ledger takes inserts only with a section. An empty one leaves no trace in it.
  const auto sent = ledger_.send(0, write(model::rfc9204::SectionPrefix{}).value(), octets);
  unfinished_ = sent.inserts.unfinished ? std::optional(index) : std::nullopt;
  if (!sent.breach) return std::nullopt;
  return failure_for(*sent.breach, index, "a valid instruction", "the encoder stream");
}

std::optional<Failure> StreamAudit::send_section(const Story& recording, std::size_t index) {
  const Case& each = recording.cases[index];
  const std::uint64_t stream = stream_of(recording, index);
  const auto sent = ledger_.send(stream, *each.wire, "");
  const std::string where = fmt::format("the section on stream {}", stream);
  if (sent.breach) return failure_for(*sent.breach, index, "a valid section", where);
  if (feedback_ != Feedback::none && ledger_.outstanding(stream) > 0)
    ledger_.hear(
        write(DecoderInstruction{DecoderInstruction::Kind::acknowledgment, {stream}}).value());

  // The model does not keep all of an immense list.
  if (!each.headers || list_size(sent.section.fields) != sent.section.list_size)
    return std::nullopt;
  Equality equality = loose_equality(format_.properties());
  equality.any_case_names = true;  // RFC 9114, section 4.2.
  const auto mismatch = compare_lists(*each.headers, sent.section.fields, equality);
  if (!mismatch) return std::nullopt;
  return Failure{.kind = Failure::Kind::wrong_fields,
                 .case_index = index,
                 .section = "2.1",
                 .expected = mismatch->expected,
                 .actual = fmt::format("{} (in {})", mismatch->actual, where)};
}

void StreamAudit::acknowledge_inserts() {
  const std::uint64_t due = ledger_.table().insert_count() - ledger_.known_received_count();
  if (feedback_ != Feedback::none && due > 0)
    ledger_.hear(write(DecoderInstruction{DecoderInstruction::Kind::increment, {due}}).value());
}

std::optional<Failure> StreamAudit::finish(const Story& recording) {
  if (unfinished_ && !oddity_) {
    oddity_ = {.case_index = *unfinished_,
               .cause = "truncated",
               .section = "4.3",
               .expected = "whole instructions",
               .actual = fmt::format("case {} leaves one unfinished", *unfinished_ + 1)};
  }
  // The ledger finds that its entries are missing.
  return blocked_.empty() ? std::nullopt : send_section(recording, blocked_.begin()->second);
}

}  // namespace hpackcheck
