#include "conformance/evidence/frames/capture.hpp"

#include <fmt/format.h>

#include <map>
#include <memory>
#include <utility>

#include "conformance/evidence/frames/reassembly.hpp"
#include "conformance/evidence/frames/tap.hpp"
#include "conformance/evidence/frames/tshark.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/temporary_file.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using Ends = std::array<std::string, 2>;

// A handshake record, or data if the handshake was missed (RFC 8446, section 5.1).
bool starts_as_tls(std::string_view octets) {
  return octets.starts_with("\x16\x03") || octets.starts_with("\x17\x03\x03");
}

// One pass over the file. A TLS connection is only noted in the first, and is read in the second.
class Pass {
 public:
  Pass(bool is_decrypted, std::size_t& count, Listener& listener)
      : is_decrypted_(is_decrypted), count_(count), listener_(listener) {}

  void take(Segment& segment) {
    const std::size_t end = segment.sender < segment.receiver ? 0 : 1;
    const Ends ends =
        end == 0 ? Ends{segment.sender, segment.receiver} : Ends{segment.receiver, segment.sender};
    auto found = links_.find(ends);
    // The same ports may be used again.
    if (found != links_.end() && segment.syn && !segment.ack &&
        found->second.first_sequence != segment.sequence)
      found = close(found);
    if (found == links_.end()) {
      if (!segment.syn && segment.octets.empty()) return;
      found = links_
                  .emplace(ends,
                           Link{segment.sequence, std::make_unique<Open>(ends, count_, listener_)})
                  .first;
    }
    // A late copy of a segment must not open a connection that has ended.
    if (found->second.open) take(found->second, end, segment);
  }

  void finish() {
    while (!links_.empty()) close(links_.begin());
  }

  std::size_t encrypted = 0;  // Connections.
  std::size_t decrypted = 0;
  std::set<std::uint16_t> tls_ports;

 private:
  struct Open {
    Open(const Ends& ends, std::size_t& count, Listener& listener) : tap(ends, count, listener) {}

    Tap tap;
    std::array<Reassembly, 2> streams;
    std::array<bool, 2> has_ended{};
    bool has_octets = false;
  };
  struct Link {
    std::uint32_t first_sequence;
    std::unique_ptr<Open> open;
  };

  void take(Link& link, std::size_t end, Segment& segment) {
    Open& open = *link.open;
    Reassembly& stream = open.streams[end];
    if (segment.syn) stream.start_at(++segment.sequence);
    std::string octets = std::move(segment.octets);
    if (!is_decrypted_ && (!octets.empty() || segment.fin))
      octets = stream.add(segment.sequence, std::move(octets));

    if (!octets.empty() && !std::exchange(open.has_octets, true)) {
      decrypted += is_decrypted_ ? 1 : 0;
      if (!is_decrypted_ && starts_as_tls(octets)) {
        ++encrypted;
        if (octets.starts_with("\x16")) tls_ports.insert(segment.receiving_port);
        return link.open.reset();
      }
    }
    open.tap.feed(end, octets);
    open.has_ended[end] |= segment.fin;
    if (open.has_ended == std::array{true, true} && !open.streams[0].has_gap() &&
        !open.streams[1].has_gap())
      finish(link);
  }

  static void finish(Link& link) {
    if (!link.open) return;
    for (const std::size_t end : {0, 1}) {
      const Reassembly& stream = link.open->streams[end];
      if (stream.has_gap()) link.open->tap.lose(end, stream.delivered());
    }
    link.open->tap.finish();
    link.open.reset();
  }

  std::map<Ends, Link>::iterator close(std::map<Ends, Link>::iterator link) {
    finish(link->second);
    links_.erase(link);
    return links_.end();
  }

  bool is_decrypted_;
  std::size_t& count_;
  Listener& listener_;
  std::map<Ends, Link> links_;
};

// tshark takes the file only as UTF-8, and says nothing if it is of no use.
std::string read_keylog(const std::string& path) {
  std::string text = read_text_file(path);
  if (text.find("CLIENT_RANDOM ") == std::string::npos &&
      text.find("_TRAFFIC_SECRET") == std::string::npos)
    throw InputError(escaped(display_name(path)) +
                     ": there is no TLS secret in it, as SSLKEYLOGFILE writes them");
  return text + '\n';
}

}  // namespace

std::string read_capture(const std::string& path, const std::string& name,
                         const std::string& keylog, Listener& listener) {
  const CaptureFile file{path, name};
  std::optional<TemporaryFile> secrets;
  if (!keylog.empty()) secrets.emplace(read_keylog(keylog));

  std::size_t count = 0;
  Pass clear(false, count, listener);
  const std::string remark = for_each_segment(file, [&](Segment& segment) { clear.take(segment); });
  clear.finish();
  if (!remark.empty()) listener.note(fmt::format("{}: {}", escaped(name), remark));

  // A pcapng file may hold its own secrets.
  Pass secured(true, count, listener);
  if (!clear.tls_ports.empty()) {
    for_each_decrypted(file, secrets ? secrets->path() : "", clear.tls_ports,
                       [&](Segment& segment) { secured.take(segment); });
    secured.finish();
  }
  const std::size_t locked = clear.encrypted - std::min(clear.encrypted, secured.decrypted);
  const std::string trouble = fmt::format(
      "{}: {} encrypted, and {}", escaped(name),
      counted(locked, "connection is", "connections are"),
      keylog.empty()
          ? "--keylog is missing; it takes the file that a client writes under SSLKEYLOGFILE"
          : "either the file of --keylog lacks the secrets, or the capture lacks the handshake");
  if (count == 0)
    throw InputError(locked > 0 ? trouble
                                : escaped(name) + ": there is no HTTP/2 connection in the capture");
  if (locked > 0) listener.note(trouble);
  return "a capture with " + counted(count, "HTTP/2 connection", "HTTP/2 connections");
}

}  // namespace hpackcheck
