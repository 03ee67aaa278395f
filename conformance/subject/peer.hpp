// A peer is a server or a client: a subject that is reached through HTTP/2 (docs/servers.md). This
// is what a peer states about itself, and what is seen of it, beyond what any subject has.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "conformance/evidence/stories.hpp"
#include "conformance/http2/frame_log.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

// A short block that neither reads nor changes the dynamic table.
std::string block_outside_table(const HeaderList& fields);

// The peer is overloaded, or has had enough of this connection. That says nothing about a block.
inline bool is_no_verdict(http2::ErrorCode code) {
  using enum http2::ErrorCode;
  return code == no_error || code == refused_stream || code == enhance_your_calm;
}
inline bool is_passing(std::string_view status) {
  return status == "408" || status == "429" || status == "502" || status == "503" ||
         status == "504";
}

struct PeerTraits {
  http2::Side side = http2::Side::server;
  std::string product{};  // What it calls itself, unescaped.
  // Its SETTINGS_HEADER_TABLE_SIZE, which is the only setting that its decoder can have.
  std::uint32_t table_size = http2::kDefaultTableSize;
  // The pseudo-headers of a message that it takes, and the status with which it then answers.
  HeaderList opening{};
  std::string usual_status{};
  std::optional<std::size_t> most_continuations{};  // In one block, if it has a cap.
  // It may be sent stories that are dear to decode.
  bool bears_cost = true;

  // A proxy to our origin shows the fields that it decodes, and encodes those that we choose.
  bool is_proxy = false;
  std::set<std::string> added_to_requests{};
  std::set<std::string> added_to_responses{};
  bool reorders_fields = false;

  Context context_of(Role role) const {
    const bool requests = (role == Role::decoder) == (side == http2::Side::server);
    return requests ? Context::request : Context::response;
  }
};

// A block that the peer's encoder has written, as the model reads it.
struct OwnBlock {
  std::string wire{};
  HeaderList fields{};
  std::optional<model::Fault> fault{};
};

// What came with one answer.
struct Sighting {
  std::string status{};                    // Of a server's response.
  bool shows_fields = false;               // Otherwise the answer's fields are unknown, not absent.
  std::optional<http2::ErrorCode> code{};  // With which it ended the stream or the connection.
  std::vector<OwnBlock> blocks{};
  std::vector<http2::LoggedFrame> frames{};
};

}  // namespace hpackcheck
