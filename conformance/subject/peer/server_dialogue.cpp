#include "conformance/subject/peer/server_dialogue.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace hpackcheck {
namespace {

using http2::ErrorCode;
using Status = Answer::Status;

std::string status_of(const Exchange::Stream& stream) {
  return stream.head ? value_in(stream.head->fields, ":status") : "";
}

std::string receipt_in_head(const Exchange::Stream& stream) {
  return stream.head ? value_in(stream.head->fields, Origin::kReceiptName) : "";
}

}  // namespace

Answer ServerDialogue::decode(const Request& request, bool is_last) {
  if (request.carriage != Carriage::message) return send_unused(request);
  Answer answer = ask(request, origin_ != nullptr, is_last);
  if (answer.status != Status::ok || origin_ == nullptr) return answer;
  std::optional<HeaderList> forwarded = origin_->take_request(receipt_in_head(current()));
  if (!forwarded) forwarded = origin_->take_request(current().body);
  if (forwarded) {
    answer.fields = std::move(*forwarded);
    answer.sighting->shows_fields = true;
  }
  return answer;
}

// Without an origin the list is ignored, and the server encodes what it likes.
Answer ServerDialogue::encode(const Request& request) {
  HeaderList fields = peer().opening;
  if (origin_ != nullptr) fields.push_back(origin_->promise(*request.fields));
  const std::string wire = block_outside_table(fields);
  Answer answer = ask({.wire = wire}, false, false);
  const bool was_served = origin_ != nullptr && origin_->redeem(fields.back());
  if (answer.status == Status::unsupported || answer.status == Status::error || !current().head)
    return answer;

  const std::string& status = answer.sighting->status;
  const bool gave_up = status.starts_with('5') && status != value_in(*request.fields, ":status");
  answer.status = origin_ != nullptr && (!was_served || gave_up) ? Status::refused : Status::ok;
  answer.wire = current().head->wire;
  answer.fields = current().head->fields;
  answer.sighting->shows_fields = was_served && !gave_up;
  return answer;
}

std::uint32_t ServerDialogue::open_stream() {
  exchange_.streams()[next_stream_] = {};
  return std::exchange(next_stream_, next_stream_ + 2);
}

// All the frames leave together, so that the server has the block before it has answered any.
Answer ServerDialogue::send_unused(const Request& block) {
  constexpr std::uint32_t kMostHeld = 250;
  if (exchange_.is_leaving()) return want_of("a connection that lasts so long");
  make_room_for_stream();
  HeaderList fields = peer().opening;
  if (block.carriage == Carriage::trailers_after_reset) fields.push_back({"Malformed", "v"});
  const std::string opening = block_outside_table(fields);

  const bool is_excess = block.carriage == Carriage::excess_stream;
  const auto allowed =
      exchange_.connection().peer_setting(http2::Setting::Id::max_concurrent_streams);
  if (is_excess && allowed.value_or(kMostHeld + 1) > kMostHeld)
    return want_of("a limit on its streams that can be reached");
  std::vector<std::uint32_t> held(is_excess ? *allowed : 1);
  for (std::uint32_t& id : held) send_block(id = open_stream(), {.wire = opening}, false);
  send_block(is_excess ? open_stream() : held.front(), block, true);
  for (const std::uint32_t id : held) {
    if (is_excess) exchange_.connection().send(http2::Type::data, http2::kEndStream, id);
  }

  const auto& streams = exchange_.streams();
  const auto are_answered = [&] {
    return exchange_.is_leaving() ||
           std::all_of(streams.begin(), streams.end(),
                       [](const auto& each) { return each.second.head || each.second.reset; });
  };
  exchange_.wait_until(are_answered, std::min(patience_.seconds(), 2.0));
  catch_up();
  if (exchange_.has_ended() || exchange_.is_leaving()) return exchange_.answer_for_ending();
  return exchange_.answer(Status::refused, "the connection goes on");
}

Answer ServerDialogue::ask(const Request& block, bool wants_body, bool is_last) {
  if (exchange_.is_leaving()) return want_of("a connection that lasts so long");
  make_room_for_stream();
  const std::uint32_t id = open_stream();
  const Exchange::Stream& stream = exchange_.streams()[id];
  send_block(id, block, true);

  const auto is_answered = [&] {
    const bool has_receipt = stream.ended || !receipt_in_head(stream).empty() ||
                             stream.body.size() == Exchange::kKeptOfBody;
    if (stream.head)
      return !wants_body || has_receipt || stream.reset || status_of(stream) != "200";
    return stream.reset || exchange_.has_dropped(id);
  };
  const Stopwatch stopwatch;
  const double seconds = patience_.seconds();
  if (exchange_.wait_until(is_answered, seconds)) {
    patience_.note_answer(stopwatch.seconds());
  } else if (!stream.head) {
    // It may be waiting for something that the fields have promised.
    if (!exchange_.catch_up(std::min(seconds, 1.0)))
      throw Stall{"response, and no answer to PING,"};
    if (!stream.head) patience_.note_trouble(habits_.traits.name, "it leaves requests unanswered");
  }
  // A GOAWAY that follows a response or a reset has the last word.
  const std::string status = status_of(stream);
  if (is_last || !stream.head ||
      (status >= "400" && status != peer().usual_status && status != "404"))
    catch_up();
  return read_outcome(stream);
}

Answer ServerDialogue::read_outcome(const Exchange::Stream& stream) {
  if (exchange_.has_lost_track()) return exchange_.answer(Status::ok);
  const std::string status = status_of(stream);
  const bool is_served = stream.head && (status < "400" || status == peer().usual_status);
  if (exchange_.has_failed() || (!is_served && (exchange_.has_ended() || exchange_.is_leaving())))
    return exchange_.answer_for_ending();
  if (!stream.head) {
    return stream.reset ? exchange_.answer_for_reset(*stream.reset)
                        : exchange_.answer(Status::refused, "no response, though it answers PING");
  }
  const bool refuses = !is_served && (status == "400" || status == "414" || status == "431");
  Answer answer = exchange_.answer(refuses ? Status::refused : Status::ok, "status " + status);
  answer.sighting->status = status;
  return answer;
}

// Bodies are not waited for. Streams are reset only when they must be, since servers guard against
// many resets.
void ServerDialogue::make_room_for_stream() {
  constexpr std::uint32_t kMostOpen = 16;
  auto& streams = exchange_.streams();
  const std::uint32_t allowed = exchange_.connection()
                                    .peer_setting(http2::Setting::Id::max_concurrent_streams)
                                    .value_or(kMostOpen);
  const auto has_room = [&] {
    std::erase_if(streams, [](const auto& each) { return each.second.ended || each.second.reset; });
    return streams.size() < std::clamp(allowed, 1U, kMostOpen);
  };
  if (!has_room()) catch_up();
  if (has_room()) return;
  for (const auto& [id, stream] : std::exchange(streams, {})) {
    exchange_.connection().send(http2::Type::rst_stream, 0, id,
                                http2::write_number(static_cast<std::uint32_t>(ErrorCode::cancel)));
  }
  catch_up();
}

}  // namespace hpackcheck
