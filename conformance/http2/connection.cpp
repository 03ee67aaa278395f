#include "conformance/http2/connection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/support/text.hpp"

namespace hpackcheck::http2 {
namespace {

ConnectionError not_http2(std::string_view start) {
  constexpr char kTlsAlert = 0x15;
  constexpr char kTlsHandshake = 0x16;
  if (start[0] == kTlsAlert || start[0] == kTlsHandshake)
    return ConnectionError("it speaks TLS, where cleartext was expected");
  const std::string line = abridged(start.substr(0, start.find_first_of("\r\n", 1)), 60);
  if (start.find("HTTP/1.") != std::string_view::npos || start.starts_with('<'))
    return ConnectionError(fmt::format("it speaks HTTP/1.1, not HTTP/2: it sent \"{}\"", line));
  return ConnectionError(
      fmt::format("it does not speak HTTP/2: in place of a preface it sent \"{}\"", line));
}

}  // namespace

Connection::Connection(std::unique_ptr<Channel> channel, Side ours,
                       const std::vector<Setting>& settings)
    : channel_(std::move(channel)), ours_(ours) {
  if (ours == Side::client) channel_->send(kClientPreface);
  send(Type::settings, 0, 0, write_settings(settings));
}

Connection::~Connection() {
  if (closed_) return;
  if (!is_ending_) send_goaway(ErrorCode::no_error);
  channel_->flush(seconds_from_now(0.1));
}

void Connection::send(Type type, std::uint8_t flags, std::uint32_t stream,
                      std::string_view payload) {
  channel_->send(write_frame(type, flags, stream, payload));
  log_.add(true, {{static_cast<std::uint32_t>(payload.size()), type, flags, stream}, payload});
}

void Connection::send_block(std::uint32_t stream, std::string_view wire,
                            const std::vector<std::size_t>& cuts, bool ends_stream) {
  auto cut = cuts.begin();
  std::size_t start = 0;
  for (bool first = true, last = false; !last; first = false) {
    const std::size_t wanted = cut == cuts.end() ? wire.size() : *cut;
    const std::size_t end = std::min(wanted, start + kDefaultFrameSize);
    last = cut == cuts.end() && end == wanted;
    if (cut != cuts.end() && end == wanted) ++cut;
    const auto flags = static_cast<std::uint8_t>((last ? kEndHeaders : 0) |
                                                 (first && ends_stream ? kEndStream : 0));
    send(first ? Type::headers : Type::continuation, flags, stream,
         wire.substr(start, end - start));
    start = end;
  }
}

void Connection::send_goaway(ErrorCode code) {
  send(Type::goaway, 0, 0,
       write_number(last_peer_stream_) + write_number(static_cast<std::uint32_t>(code)));
  is_ending_ = true;
}

std::optional<Frame> Connection::receive(Deadline deadline) {
  while (true) {
    if (const std::optional<Frame> frame = reader_.next()) {
      log_.add(false, *frame);
      do_chores(*frame);
      return frame;
    }
    std::string octets;
    const Channel::Reading reading = channel_->receive(octets, deadline);
    closed_ = reading == Channel::Reading::closed;
    if (reading != Channel::Reading::octets) {
      if (closed_ && !has_peer_preface_ && !start_.empty()) throw not_http2(start_);
      return std::nullopt;
    }
    has_peer_preface_ ? reader_.feed(octets) : read_preface(octets);
  }
}

// Section 3.4: a client's starts with fixed octets, and both end with a SETTINGS frame.
void Connection::read_preface(std::string_view octets) {
  const std::string_view start = start_.append(octets);
  const std::string_view fixed = ours_ == Side::server ? kClientPreface : "";
  if (!fixed.starts_with(start.substr(0, fixed.size()))) throw not_http2(start);
  if (start.size() < fixed.size() + kFrameHeaderSize) return;
  const FrameHeader first = read_header(start.substr(fixed.size()));
  // A server that turns us away at once is still one that speaks HTTP/2.
  if ((first.type != Type::settings && first.type != Type::goaway) || first.stream != 0)
    throw not_http2(start);
  has_peer_preface_ = true;
  reader_.feed(start.substr(fixed.size()));
}

void Connection::do_chores(const Frame& frame) {
  if (frame.type == Type::headers && ours_ == Side::server)
    last_peer_stream_ = std::max(last_peer_stream_, frame.stream);
  if (frame.type == Type::goaway) is_ending_ = true;
  if (frame.type == Type::ping && !frame.has(kAck)) send(Type::ping, kAck, 0, frame.payload);
  if (frame.type == Type::settings && !frame.has(kAck)) {
    for (const Setting& setting : settings_of(frame)) {
      std::erase_if(peer_settings_, [&](const Setting& old) { return old.id == setting.id; });
      if (setting.id <= Setting::Id::max_concurrent_streams) peer_settings_.push_back(setting);
    }
    send(Type::settings, kAck, 0);
  }
  if (frame.type == Type::data && (unreturned_window_ += frame.length) >= kDefaultFrameSize)
    send(Type::window_update, 0, 0, write_number(std::exchange(unreturned_window_, 0)));
}

std::optional<std::uint32_t> Connection::peer_setting(Setting::Id id) const {
  for (const Setting& setting : peer_settings_) {
    if (setting.id == id) return setting.value;
  }
  return std::nullopt;
}

}  // namespace hpackcheck::http2
