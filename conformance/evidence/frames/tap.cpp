#include "conformance/evidence/frames/tap.hpp"

#include <fmt/format.h>

#include "conformance/evidence/recognition.hpp"
#include "conformance/support/base64.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using http2::Side;

constexpr std::size_t kMostHeld = 32 * 1024;

// What follows the answer to an Upgrade or a CONNECT.
std::string_view after_http1_responses(std::string_view octets) {
  while (octets.starts_with("HTTP/1.") && octets.find("\r\n\r\n") != kNowhere)
    octets.remove_prefix(octets.find("\r\n\r\n") + 4);
  return octets;
}

// RFC 9113, section 3.4.
bool is_server_preface(std::string_view octets) {
  if (octets.size() < http2::kFrameHeaderSize) return false;
  const http2::FrameHeader first = http2::read_header(octets);
  return first.type == http2::Type::settings && first.flags == 0 && first.stream == 0 &&
         first.length % 6 == 0 && first.length < 600;
}

std::optional<std::string> upgrade_settings_in(std::string_view request) {
  constexpr std::string_view kName = "\nhttp2-settings:";
  const std::size_t at = lowered(request).find(kName);
  if (at == kNowhere) return std::nullopt;
  request.remove_prefix(at + kName.size());
  return from_base64(trimmed(take_line(request)));
}

}  // namespace

void Tap::feed(std::size_t end, std::string_view octets) {
  End& own = ends_[end];
  if (own.is_reading) return conversation_->feed(side_of(end), octets, true);
  if (octets.empty()) return;
  if (!own.is_hopeless) own.held += octets;
  recognise(end, octets);
  if (!own.is_reading && own.held.size() > kMostHeld) own = {.is_hopeless = true};
}

void Tap::recognise(std::size_t end, std::string_view latest) {
  const std::string_view held = ends_[end].held;
  // An Upgrade, a CONNECT or a proxy's header may come before the preface.
  if (const std::size_t at = held.find(http2::kClientPreface); at != kNowhere)
    return start_reading(end, Side::client, held.substr(at + http2::kClientPreface.size()), true);
  if (is_server_preface(after_http1_responses(held)))
    return start_reading(end, Side::server, after_http1_responses(held), true);

  // A connection that was joined late can be read from a segment that starts with a frame.
  if (latest.front() != 0 || !starts_as_frames({std::string(latest)})) return;
  const std::optional<Side> sender = conversation_ ? side_of(end) : sender_of(latest);
  const bool continues = http2::read_header(latest).type == http2::Type::continuation;
  if (sender && !continues) start_reading(end, *sender, latest, false);
}

void Tap::start_reading(std::size_t end, Side side, std::string_view frames, bool from_start) {
  if (!conversation_) {
    client_ = side == Side::client ? end : 1 - end;
    conversation_.emplace(
        ++count_, fmt::format("from {} to {}", names_[client_], names_[1 - client_]), listener_);
    if (const auto settings = upgrade_settings_in(ends_[client_].held))
      conversation_->apply_upgrade(*settings);
  }
  if (side != side_of(end)) return;
  conversation_->feed(side, frames, from_start);
  ends_[end] = {.is_reading = true};
}

void Tap::lose(std::size_t end, std::int64_t after) {
  if (!ends_[end].is_reading) return;
  conversation_->lose(side_of(end));
  listener_.note(
      fmt::format("connection {}: the capture lacks some of what the {} sent after {} octets, so "
                  "the rest of that is left out",
                  conversation_->flow(side_of(end)).connection, name_of(side_of(end)),
                  grouped(static_cast<std::uint64_t>(after))));
}

void Tap::finish() {
  if (!conversation_) return;
  for (const Side side : {Side::client, Side::server}) {
    if (const std::string rest = conversation_->unfinished(side); !rest.empty()) {
      listener_.note(fmt::format("connection {}: of what the {} sent, {}",
                                 conversation_->flow(side).connection, name_of(side), rest));
    }
  }
  conversation_->finish();
}

}  // namespace hpackcheck
