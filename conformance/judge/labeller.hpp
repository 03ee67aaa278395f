#pragma once

#include "conformance/model/decoder.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

// Gives the cases of one connection, in order, the expectations that the model has of them.
class Labeller {
 public:
  enum class Detail { fields, fields_and_state };

  Labeller(const model::Format& format, Context context, Detail detail)
      : decoder_(format, context), detail_(detail) {}

  // Applies the case's settings, limit and wire, and replaces all that it expects. A case without
  // a wire keeps its headers. Must not be called once the story has ended.
  void label(Case& each);
  void set_detail(Detail detail) { detail_ = detail; }

  // A block has been rejected, or correct decoders may differ after it, or ours stop at it.
  bool ended() const { return ended_; }
  // No case so far blames a correct library: each `reject` case has only valid fields, within the
  // list limit, up to its fault. A library may answer `refused` to any other.
  bool fair() const { return fair_; }
  // Of the last block, even if its list was too long to keep or its end was never reached.
  std::uint64_t emitted_size() const { return emitted_size_; }
  const model::Decoder& decoder() const { return decoder_; }

 private:
  void label_rejection(Case& each, const model::Outcome& outcome);

  model::Decoder decoder_;
  Detail detail_;
  std::uint64_t list_limit_ = model::Limits{}.header_list;
  std::uint64_t emitted_size_ = 0;
  bool ended_ = false;
  bool fair_ = true;
};

// Labels a whole story, and drops the cases after its end. Returns whether it is fair.
bool relabel(Story& story, const model::Format& format, Labeller::Detail detail);

}  // namespace hpackcheck
