// One connection to a peer, and all that has been heard on it. The model reads each block that the
// peer sends.
#pragma once

#include <deque>
#include <functional>
#include <map>

#include "conformance/http2/connection.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/subject/subject.hpp"

namespace hpackcheck {

class Exchange {
 public:
  static constexpr std::size_t kKeptOfBody = 64;

  struct Stream {
    std::optional<OwnBlock> head{};  // The request, or the final response.
    std::string body{};              // Its start.
    bool ended = false;
    std::optional<http2::ErrorCode> reset{};
  };

  // `table_size` goes into our preface. `while_waiting` is called many times a second.
  Exchange(std::unique_ptr<Channel> channel, http2::Side ours,
           std::optional<std::uint32_t> table_size, std::function<void()> while_waiting = {});

  void send_table_size(std::uint32_t size);
  http2::Connection& connection() { return connection_; }

  // Listens until `done`, or until nothing more can come. False if the time is up first. Throws
  // http2::Violation, also for a flood, and ConnectionError.
  bool wait_until(const std::function<bool()>& done, double seconds);
  bool has_peer_settings() const { return has_peer_settings_; }
  // The peer has sent its settings and acknowledged all of ours.
  bool is_settled() const { return has_peer_settings_ && unacknowledged_.empty(); }
  // Waits until the peer has dealt with all that it was sent. False if the time is up first.
  bool catch_up(double seconds);

  std::uint32_t peer_table_size() const;
  // On a client's side, a stream is heard only once it has been put here.
  std::map<std::uint32_t, Stream>& streams() { return streams_; }
  // The peer has sent GOAWAY: with NO_ERROR, or with an error.
  bool is_leaving() const { return goaway_ && goaway_->code == http2::ErrorCode::no_error; }
  bool has_failed() const { return goaway_ && !is_leaving(); }
  bool has_ended() const { return has_failed() || connection_.is_closed(); }
  // Whether a GOAWAY says that the stream will not be served.
  bool has_dropped(std::uint32_t stream) const { return goaway_ && goaway_->last_stream < stream; }
  // One of its blocks is invalid, so that no later one can be read.
  bool has_lost_track() const { return lost_track_; }

  bool has_unreported_blocks() const { return !blocks_.empty(); }
  // Each answer takes the blocks and frames since the last.
  Answer answer(Answer::Status status, std::string text = {});
  Answer answer_for_ending();
  Answer answer_for_reset(http2::ErrorCode code);
  Breakdown breakdown(Breakdown::Kind kind, std::string description);

 private:
  struct Goaway {
    http2::ErrorCode code;
    std::uint32_t last_stream;
    std::string words;
  };

  void hear(const http2::Frame& frame);
  void hear_block(http2::Block block);
  void hear_settings(const http2::Frame& frame);

  http2::Connection connection_;
  http2::Side ours_;
  std::function<void()> while_waiting_;
  model::Decoder decoder_;
  std::map<std::uint32_t, Stream> streams_;
  std::deque<std::optional<std::uint32_t>> unacknowledged_;  // The table size in each SETTINGS.
  std::vector<OwnBlock> blocks_;
  std::uint64_t kept_octets_ = 0;
  std::optional<Goaway> goaway_;
  std::size_t pongs_ = 0;
  bool has_peer_settings_ = false;
  bool lost_track_ = false;
};

}  // namespace hpackcheck
