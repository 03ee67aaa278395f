#include "conformance/subject/peer/exchange.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/support/process/signals.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using http2::ErrorCode;
using http2::Setting;
using http2::Side;
using http2::Type;

// What a peer may send unasked before it counts as a flood.
constexpr std::size_t kMostFramesInWait = 20'000;
constexpr std::size_t kMostBlocksInAnswer = 1024;
constexpr std::uint64_t kMostKeptOctets = std::uint64_t{64} << 20;

std::vector<Setting> first_settings(Side ours, std::optional<std::uint32_t> table_size) {
  std::vector<Setting> settings;
  if (table_size) settings.push_back({Setting::Id::header_table_size, *table_size});
  if (ours == Side::client) settings.push_back({Setting::Id::enable_push, 0});
  return settings;
}

}  // namespace

Exchange::Exchange(std::unique_ptr<Channel> channel, Side ours,
                   std::optional<std::uint32_t> table_size, std::function<void()> while_waiting)
    : connection_(std::move(channel), ours, first_settings(ours, table_size)),
      ours_(ours),
      while_waiting_(std::move(while_waiting)),
      decoder_(http2_format(), ours == Side::client ? Context::response : Context::request,
               kNoLimits),
      unacknowledged_{table_size} {}

void Exchange::send_table_size(std::uint32_t size) {
  connection_.send(Type::settings, 0, 0,
                   http2::write_settings({{Setting::Id::header_table_size, size}}));
  unacknowledged_.emplace_back(size);
}

bool Exchange::wait_until(const std::function<bool()>& done, double seconds) {
  constexpr double kSlice = 0.02;
  const Deadline deadline = seconds_from_now(seconds);
  for (std::size_t frames = 0; !done() && !has_ended() && !lost_track_;) {
    if (has_passed(deadline) || interrupted(1)) return false;
    const auto frame = connection_.receive(std::min(deadline, seconds_from_now(kSlice)));
    if (!frame && while_waiting_) while_waiting_();
    if (!frame) continue;
    if (++frames > kMostFramesInWait) {
      throw http2::Violation(
          "10.5", fmt::format("it floods: it sends {} frames without end", name_of(frame->type)));
    }
    hear(*frame);
  }
  return true;
}

// A peer may answer a PING ahead of frames that it has already queued, so it takes two in a row.
bool Exchange::catch_up(double seconds) {
  for (int round = 0; round < 2 && !has_ended(); ++round) {
    connection_.send(Type::ping, 0, 0, "in step?");
    if (!wait_until([this, before = pongs_] { return pongs_ > before; }, seconds)) return false;
  }
  return true;
}

void Exchange::hear(const http2::Frame& frame) {
  if (std::optional<http2::Block> block = connection_.take_block()) hear_block(std::move(*block));
  if (frame.type == Type::settings) hear_settings(frame);
  if (frame.type == Type::ping && frame.has(http2::kAck)) ++pongs_;
  if (frame.type == Type::goaway) {
    goaway_ = {error_of(frame), http2::read_number(frame.payload) & 0x7fffffff,
               std::string(frame.payload.substr(8))};
  }
  const auto found = streams_.find(frame.stream);
  if (found == streams_.end()) return;
  Stream& stream = found->second;
  if (frame.type == Type::rst_stream) stream.reset = error_of(frame);
  if (frame.type == Type::data) {
    stream.body += content_of(frame).substr(0, kKeptOfBody - stream.body.size());
    stream.ended |= frame.has(http2::kEndStream);
  }
}

// RFC 9113, section 4.3.1: a setting binds an encoder from its acknowledgment on.
void Exchange::hear_settings(const http2::Frame& frame) {
  has_peer_settings_ |= !frame.has(http2::kAck);
  if (!frame.has(http2::kAck) || unacknowledged_.empty()) return;
  if (unacknowledged_.front()) decoder_.resize(*unacknowledged_.front());
  unacknowledged_.pop_front();
}

void Exchange::hear_block(http2::Block block) {
  model::Outcome outcome = decoder_.decode(block.wire);
  kept_octets_ += block.wire.size() + outcome.list_size;
  if (blocks_.size() == kMostBlocksInAnswer || kept_octets_ > kMostKeptOctets)
    throw http2::Violation("10.5", "it floods: it sends fields without end");

  const model::Findings& findings = outcome.findings;
  const OwnBlock& own =
      blocks_.emplace_back(OwnBlock{std::move(block.wire), std::move(outcome.fields),
                                    findings.fault ? findings.fault : findings.objection});
  lost_track_ = own.fault.has_value();
  if (lost_track_) connection_.send_goaway(ErrorCode::compression_error);

  const http2::FrameHeader& opening = block.opening;
  if (opening.type != Type::headers ||
      (ours_ == Side::client && !streams_.contains(opening.stream)))
    return;
  Stream& stream = streams_[opening.stream];
  if (!stream.head && !value_in(own.fields, ":status").starts_with('1')) stream.head = own;
  stream.ended |= opening.has(http2::kEndStream);
}

std::uint32_t Exchange::peer_table_size() const {
  return connection_.peer_setting(Setting::Id::header_table_size)
      .value_or(http2::kDefaultTableSize);
}

Answer Exchange::answer(Answer::Status status, std::string text) {
  return {.status = status,
          .text = std::move(text),
          .sighting = std::make_shared<Sighting>(
              Sighting{.blocks = std::exchange(blocks_, {}), .frames = connection_.log().take()})};
}

Answer Exchange::answer_for_ending() {
  if (!goaway_) return answer(Answer::Status::error, "the connection closed without GOAWAY");
  Answer ending = answer(Answer::Status::error, "GOAWAY with " + name_of(goaway_->code));
  if (!goaway_->words.empty()) ending.text += fmt::format(", \"{}\"", goaway_->words);
  ending.sighting->code = goaway_->code;
  return ending;
}

Answer Exchange::answer_for_reset(ErrorCode code) {
  Answer refusal = answer(Answer::Status::refused, "RST_STREAM with " + name_of(code));
  refusal.sighting->code = code;
  return refusal;
}

Breakdown Exchange::breakdown(Breakdown::Kind kind, std::string description) {
  return {.kind = kind, .description = std::move(description), .frames = connection_.log().take()};
}

}  // namespace hpackcheck
