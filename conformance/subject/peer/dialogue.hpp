// Takes the requests of one story to a peer, over one connection.
#pragma once

#include "conformance/subject/peer/exchange.hpp"
#include "conformance/subject/peer/framing.hpp"
#include "conformance/subject/peer/patience.hpp"

namespace hpackcheck {

// What has been learnt of a peer.
struct Habits {
  Traits traits{};
  Framing framing{};

  void adopt(const Framing& measured) {
    framing = measured;
    traits.most_fragments = framing.most_continuations;
    if (framing.most_continuations < Framing::kMostTried)
      traits.peer->most_continuations = framing.most_continuations;
  }
};

// The table size that goes into our preface, where real peers meet it most.
std::optional<std::uint32_t> first_table_size(Role role, const std::vector<Request>& requests);

// The peer has died, so what was taken for its last answer was none.
void blame_last_request(Transcript& transcript, std::string description);

class Dialogue {
 public:
  Dialogue(Exchange& exchange, const Habits& habits, Patience& patience)
      : exchange_(exchange), habits_(habits), patience_(patience) {}
  virtual ~Dialogue() = default;

  // The exchange must have been opened with first_table_size.
  Transcript run(Role role, const std::vector<Request>& requests);

 protected:
  // The peer has not answered in time.
  struct Stall {
    std::string awaited;
  };

  // Both throw Stall, and what Exchange throws.
  virtual Answer decode(const Request& request, bool is_last) = 0;
  virtual Answer encode(const Request& request) = 0;

  // Returns the block as it has travelled.
  std::string send_block(std::uint32_t stream, const Request& block, bool ends_stream);
  void catch_up();
  // `what` follows "for want of".
  Answer want_of(std::string what) {
    return exchange_.answer(Answer::Status::unsupported, std::move(what));
  }
  const PeerTraits& peer() const { return *habits_.traits.peer; }

  Exchange& exchange_;
  const Habits& habits_;
  Patience& patience_;

 private:
  Answer answer(Role role, const Request& request, bool is_first, bool is_last);
  Answer resize_encoder(std::uint32_t size, bool is_in_preface);

  bool owes_update_ = true;  // Unless the story knows of the peer's setting, and sees to that.
};

}  // namespace hpackcheck
