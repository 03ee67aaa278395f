#pragma once

#include "conformance/subject/peer/dialogue.hpp"

namespace hpackcheck {

// Each block of a story is a response to a client, interim or final. Each list stands for one
// request, whose fields are the client's own choice.
class ClientDialogue final : public Dialogue {
 public:
  // The client has made its first request.
  ClientDialogue(Exchange& exchange, const Habits& habits, Patience& patience)
      : Dialogue(exchange, habits, patience), sent_(http2_format(), Context::response) {}

 private:
  Answer decode(const Request& request, bool is_last) override;
  Answer encode(const Request& request) override;

  bool move_to_next_request();
  void redirect();

  model::Decoder sent_;       // Reads our own blocks, to know which of them end a response.
  std::uint32_t stream_ = 0;  // Of the request in hand.
  bool is_answered_ = true;
};

}  // namespace hpackcheck
