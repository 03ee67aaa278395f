// What the encoders share. Each keeps a copy of the decoder's state and applies its instructions to
// it, so that the next choice sees the indices that the decoder will.
#pragma once

#include <utility>

#include "conformance/model/format.hpp"

namespace hpackcheck::model {

template <typename PeerState>
class PeerEncoder : public Encoder {
 public:
  explicit PeerEncoder(PeerState peer) : peer_(std::move(peer)) {}
  PeerEncoder(const PeerEncoder&) = delete;
  PeerEncoder& operator=(const PeerEncoder&) = delete;

  void resize(std::uint32_t setting) final { peer_.resize(setting); }
  Instructions encode(const HeaderList& fields) final {
    ignored_ = {};
    peer_.begin_block(recorder_);
    send_list(fields);
    peer_.end_block(recorder_);
    return std::exchange(block_, {});
  }

 protected:
  void send(Instruction instruction) {
    peer_.apply(instruction, recorder_);
    block_.push_back(std::move(instruction));
  }
  void send(Operation operation, std::uint64_t number = 0) {
    send({.operation = operation, .number = {number}});
  }

  PeerState peer_;      // What the other end will hold.
  Instructions block_;  // What has been sent of the block in hand.

 private:
  virtual void send_list(const HeaderList& fields) = 0;

  Outcome ignored_;
  Recorder recorder_{ignored_, {.kept_list = 0}, false};
};

// For Properties::lowers_names.
inline std::string lower_case(std::string name) {
  for (char& octet : name) {
    if (octet >= 'A' && octet <= 'Z') octet = static_cast<char>(octet - 'A' + 'a');
  }
  return name;
}

}  // namespace hpackcheck::model
