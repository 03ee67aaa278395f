#pragma once

#include "conformance/subject/peer/dialogue.hpp"
#include "conformance/subject/peer/exchange.hpp"
#include "conformance/subject/peer/origin.hpp"

namespace hpackcheck {

// Each block or list of a story is one request to a server.
class ServerDialogue final : public Dialogue {
 public:
  // `origin` is null unless the server is a proxy to it.
  ServerDialogue(Exchange& exchange, const Habits& habits, Patience& patience, Origin* origin)
      : Dialogue(exchange, habits, patience), origin_(origin) {}

 private:
  Answer decode(const Request& request, bool is_last) override;
  Answer encode(const Request& request) override;

  Answer ask(const Request& block, bool wants_body, bool is_last);
  Answer send_unused(const Request& block);
  std::uint32_t open_stream();
  Answer read_outcome(const Exchange::Stream& stream);
  void make_room_for_stream();
  const Exchange::Stream& current() { return exchange_.streams()[next_stream_ - 2]; }

  Origin* origin_;
  std::uint32_t next_stream_ = 1;
};

}  // namespace hpackcheck
