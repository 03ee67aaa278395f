// One end of a live connection. It sends whatever it is told to, valid or not, and by itself does
// only the chores: acknowledging SETTINGS and PING, and keeping the connection's window open.
#pragma once

#include <memory>
#include <optional>

#include "conformance/http2/frame_log.hpp"
#include "conformance/http2/frame_reader.hpp"
#include "conformance/support/net/channel.hpp"

namespace hpackcheck::http2 {

class Connection {
 public:
  // Sends our preface, with these settings.
  Connection(std::unique_ptr<Channel> channel, Side ours, const std::vector<Setting>& settings);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  // Says goodbye, unless either side has.
  ~Connection();

  void send(Type type, std::uint8_t flags, std::uint32_t stream, std::string_view payload = {});
  // A frame for each fragment, or several for one that is too large.
  void send_block(std::uint32_t stream, std::string_view wire, const std::vector<std::size_t>& cuts,
                  bool ends_stream);
  void send_goaway(ErrorCode code);

  // The next frame, which lasts until the next call. Nothing at the deadline, or if the peer has
  // closed the connection. Throws Violation, or ConnectionError if the peer has no preface.
  std::optional<Frame> receive(Deadline deadline);
  std::optional<Block> take_block() { return reader_.take_block(); }

  bool is_closed() const { return closed_; }
  bool has_peer_preface() const { return has_peer_preface_; }
  // The last value that the peer has given.
  std::optional<std::uint32_t> peer_setting(Setting::Id id) const;
  FrameLog& log() { return log_; }

 private:
  void read_preface(std::string_view octets);
  void do_chores(const Frame& frame);

  std::unique_ptr<Channel> channel_;
  Side ours_;
  FrameReader reader_{{}};
  std::string start_;  // What has come while the peer's preface is incomplete.
  bool has_peer_preface_ = false;
  bool closed_ = false;
  bool is_ending_ = false;
  std::vector<Setting> peer_settings_;
  std::uint32_t last_peer_stream_ = 0;
  std::uint32_t unreturned_window_ = 0;
  FrameLog log_;
};

}  // namespace hpackcheck::http2
