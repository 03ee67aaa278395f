#include "conformance/subject/peer/client_dialogue.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace hpackcheck {
namespace {

using Status = Answer::Status;

// How long a client gets to do what it need not do at all.
constexpr double kSecondsToLinger = 0.25;

}  // namespace

Answer ClientDialogue::decode(const Request& request, bool /*is_last*/) {
  if (stream_ == 0) sent_.resize(peer().table_size);
  if (is_answered_ && !move_to_next_request()) return want_of("another request on its connection");
  const model::Outcome outcome = sent_.decode(send_block(stream_, request, false));
  const bool is_valid = !outcome.findings.fault;
  const bool is_final = !value_in(outcome.fields, ":status").starts_with('1');
  const Stopwatch stopwatch;
  catch_up();
  patience_.note_answer(stopwatch.seconds());

  // A client may end a connection just by going away, a moment after it has reset the stream.
  if (!is_valid) exchange_.wait_until([this] { return exchange_.is_leaving(); }, kSecondsToLinger);
  const bool has_left = exchange_.has_ended() || exchange_.is_leaving();
  const std::optional<http2::ErrorCode> reset = exchange_.streams()[stream_].reset;
  if (exchange_.has_failed() || (has_left && !is_valid)) return exchange_.answer_for_ending();
  is_answered_ = is_final || reset;
  // After a final response it has what it came for, and may drop the rest.
  const bool is_content = is_final && is_valid && reset == http2::ErrorCode::cancel;
  if (reset && !is_content) return exchange_.answer_for_reset(*reset);
  if (has_left && !is_final) return exchange_.answer_for_ending();
  if (is_final && !reset)
    exchange_.connection().send(http2::Type::data, http2::kEndStream, stream_);
  return exchange_.answer(Status::ok, "no reset, and no GOAWAY");
}

Answer ClientDialogue::encode(const Request& /*request*/) {
  // Those that it made before it had the last setting have been judged with that.
  do {
    if (stream_ != 0) redirect();
    if (!move_to_next_request()) {
      if (exchange_.has_lost_track()) break;
      return want_of("another request on its connection");
    }
  } while (!exchange_.has_unreported_blocks());
  Answer answer = exchange_.answer(Status::ok);
  if (!answer.sighting->blocks.empty()) answer.wire = answer.sighting->blocks.back().wire;
  return answer;
}

bool ClientDialogue::move_to_next_request() {
  auto& streams = exchange_.streams();
  const auto has_another = [&] { return streams.upper_bound(stream_) != streams.end(); };
  exchange_.wait_until([&] { return has_another() || exchange_.is_leaving(); }, kSecondsToLinger);
  if (!has_another() || exchange_.has_ended()) return false;
  stream_ = streams.upper_bound(stream_)->first;
  return true;
}

// A client that follows redirects then makes as many requests as a story needs.
void ClientDialogue::redirect() {
  const std::string wire =
      block_outside_table({{":status", "307"}, {"location", fmt::format("/{}", stream_)}});
  send_block(stream_, {.wire = wire}, true);
}

}  // namespace hpackcheck
