// What a peer or a capture may say in HTTP/2. However it is cut into packets, it gives the same
// frames, blocks and error, and those are just what the octets hold.
#include <algorithm>

#include "conformance/http2/connection.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {
namespace {

struct Heard {
  std::string frames;  // Written again.
  std::vector<std::pair<std::string, std::vector<std::size_t>>> blocks;
  std::string error;

  bool operator==(const Heard&) const = default;
};

Heard read_in_packets(std::string_view octets, std::size_t packet) {
  constexpr std::size_t kLargestBlock = 512;
  http2::FrameReader reader({.frame = 300, .block = kLargestBlock});
  Heard heard;
  try {
    for (std::size_t at = 0; at < octets.size(); at += packet) {
      reader.feed(ExactCopy(octets.substr(at, packet)).view());
      while (const std::optional<http2::Frame> frame = reader.next()) {
        require_printable(describe(*frame));
        heard.frames +=
            http2::write_frame(frame->type, frame->flags, frame->stream, frame->payload);
        const std::optional<http2::Block> block = reader.take_block();
        if (!block) continue;
        require(block->wire.size() <= kLargestBlock, "a block is past the limit");
        require(std::is_sorted(block->cuts.begin(), block->cuts.end()) &&
                    (block->cuts.empty() || block->cuts.back() <= block->wire.size()),
                "a cut is out of place");
        heard.blocks.emplace_back(block->wire, block->cuts);
      }
    }
    require(heard.frames.size() + reader.unread().size() == octets.size(), "octets are lost");
  } catch (const http2::Violation& violation) {
    require_printable(heard.error = violation.cited());
  }
  return heard;
}

// Gives the input in small packets, and then closes.
class Recording final : public Channel {
 public:
  explicit Recording(std::string_view octets) : octets_(octets) {}

  void send(std::string_view /*octets*/) override {}
  void flush(Deadline /*deadline*/) override {}
  Reading receive(std::string& octets, Deadline /*deadline*/) override {
    if (octets_.empty()) return Reading::closed;
    octets = octets_.substr(0, 7);
    octets_.remove_prefix(octets.size());
    return Reading::octets;
  }

 private:
  std::string_view octets_;
};

void listen_to(std::string_view octets, http2::Side ours) try {
  http2::Connection connection(std::make_unique<Recording>(octets), ours, {});
  while (connection.receive({})) {
  }
  require(connection.is_closed(), "a connection has stopped before its end");
  for (const http2::LoggedFrame& frame : connection.log().take())
    require_printable(describe(http2::Frame{frame.header, frame.start}));
} catch (const http2::Violation& violation) {
  require_printable(violation.cited());
} catch (const ConnectionError& error) {
  require_printable(error.what());
}

}  // namespace

void check_frame_reader(std::string_view input) {
  const Heard whole = read_in_packets(input, input.size() + 1);
  require(whole == read_in_packets(input, 1), "the packets change the frames");
  // A frame's reserved bit is not kept, so only what has been written once must stay as it is.
  const Heard again = read_in_packets(whole.frames, 11);
  require(again.frames == whole.frames && again.blocks == whole.blocks && again.error.empty(),
          "frames change when they are written and read again");
  listen_to(input, http2::Side::client);
  listen_to(input, http2::Side::server);
}

}  // namespace hpackcheck::fuzz
