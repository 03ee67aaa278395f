#pragma once

#include <deque>
#include <optional>

#include "conformance/model/decoder.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

// What the model says about a story's blocks. It reads only as far as it is asked, since a story
// that holds needs no second opinion.
class Oracle {
 public:
  Oracle(const Story& story, const model::Format& format) : story_(story), format_(format) {}

  // For a case with a wire. Null if the model has rejected an earlier block.
  const model::Outcome* outcome_of(std::size_t case_index);

 private:
  const Story& story_;
  const model::Format& format_;
  std::optional<model::Decoder> decoder_;
  std::deque<model::Outcome> outcomes_;
};

}  // namespace hpackcheck
