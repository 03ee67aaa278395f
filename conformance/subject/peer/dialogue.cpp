#include "conformance/subject/peer/dialogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/support/process/signals.hpp"

namespace hpackcheck {

std::optional<std::uint32_t> first_table_size(Role role, const std::vector<Request>& requests) {
  if (role != Role::encoder || requests.empty() || requests.front().kind != Request::Kind::resize)
    return std::nullopt;
  return static_cast<std::uint32_t>(requests.front().number);
}

void blame_last_request(Transcript& transcript, std::string description) {
  if (transcript.breakdown) return;
  Breakdown& crash = transcript.breakdown.emplace(Breakdown{.description = std::move(description)});
  while (!transcript.answers.empty() && crash.frames.empty()) {
    if (const auto sighting = transcript.answers.back().sighting) crash.frames = sighting->frames;
    transcript.answers.pop_back();
  }
}

Transcript Dialogue::run(Role role, const std::vector<Request>& requests) {
  const auto last_block = std::find_if(requests.rbegin(), requests.rend(), [](const Request& each) {
    return each.kind == Request::Kind::decode;
  });
  Transcript transcript;
  const double seconds = patience_.seconds();
  try {
    for (const Request& request : requests) {
      const bool is_last = last_block != requests.rend() && &request == &*last_block;
      const Answer::Status status =
          transcript.answers
              .emplace_back(answer(role, request, &request == &requests.front(), is_last))
              .status;
      const bool is_stuck =
          status == Answer::Status::unsupported && request.kind != Request::Kind::table;
      if (status == Answer::Status::error || is_stuck || exchange_.has_lost_track()) break;
    }
  } catch (const Stall& stall) {
    if (interrupted()) return {{.status = Answer::Status::unsupported}};
    transcript.breakdown = exchange_.breakdown(
        Breakdown::Kind::hang, fmt::format("it stalls: no {} in {:.3g} s", stall.awaited, seconds));
  } catch (const http2::Violation& violation) {
    transcript.breakdown = exchange_.breakdown(Breakdown::Kind::nonsense, violation.cited());
  }
  if (transcript.breakdown)
    patience_.note_trouble(habits_.traits.name, transcript.breakdown->description);
  return transcript;
}

Answer Dialogue::answer(Role role, const Request& request, bool is_first, bool is_last) {
  switch (request.kind) {
    case Request::Kind::decode:
      if (exchange_.peer_table_size() != peer().table_size)
        return want_of("a table size that it keeps to");
      return decode(request, is_last);
    case Request::Kind::encode:
      return encode(request);
    case Request::Kind::resize:
      if (role == Role::encoder)
        return resize_encoder(static_cast<std::uint32_t>(request.number), is_first);
      if (!is_first || request.number != peer().table_size) return want_of("another table size");
      owes_update_ = false;
      return exchange_.answer(Answer::Status::ok);
    default:
      return {.status = Answer::Status::unsupported};
  }
}

Answer Dialogue::resize_encoder(std::uint32_t size, bool is_in_preface) {
  if (!is_in_preface) exchange_.send_table_size(size);
  const auto is_done = [this] { return exchange_.is_settled() || exchange_.is_leaving(); };
  if (!exchange_.wait_until(is_done, patience_.seconds()))
    throw Stall{"acknowledgment of SETTINGS"};
  if (exchange_.is_settled() || exchange_.has_lost_track())
    return exchange_.answer(Answer::Status::ok);
  Answer ending = exchange_.answer_for_ending();
  // It has had enough of this connection, or of SETTINGS frames (RFC 9113, section 10.5).
  if (!ending.sighting->code || is_no_verdict(*ending.sighting->code)) {
    ending.status = Answer::Status::unsupported;
    ending.text = "a connection that lasts so long";
  }
  return ending;
}

std::string Dialogue::send_block(std::uint32_t stream, const Request& block, bool ends_stream) {
  std::string wire;
  if (std::exchange(owes_update_, false) && peer().table_size < http2::kDefaultTableSize)
    wire = http2_format().write({size_update(peer().table_size)}, Context::request).value();
  std::vector<std::size_t> cuts = block.cuts;
  for (std::size_t& cut : cuts) cut += cut > 0 ? wire.size() : 0;
  wire += block.wire;
  exchange_.connection().send_block(stream, wire, habits_.framing.fit(std::move(cuts), wire.size()),
                                    ends_stream);
  return wire;
}

void Dialogue::catch_up() {
  if (!exchange_.catch_up(patience_.seconds())) throw Stall{"answer to PING"};
}

}  // namespace hpackcheck
