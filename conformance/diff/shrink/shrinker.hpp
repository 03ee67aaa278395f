// Cuts a failing story down to what a person would have written.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "conformance/judge/labeller.hpp"
#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

// The index of the case at which a story fails in the way that is being kept, if it does.
using FailsAt = std::function<std::optional<std::size_t>(const Story&)>;

struct ShrinkOptions {
  Labeller::Detail detail = Labeller::Detail::fields;
  std::size_t attempts = 1500;  // The most calls of the predicate.
  // Asked before each attempt, for a caller whose attempts are not all equally cheap.
  std::function<bool()> give_up = [] { return false; };
};

struct Shrunk {
  Story story;
  bool minimal = false;  // No edit helps any more, as opposed to the attempts having run out.
};

// `story` fails at its last case. The model labels every story that the predicate sees, and each is
// fair. The same answers from the predicate give the same result.
Shrunk shrink(const Story& story, const model::Format& format, const FailsAt& fails_at,
              const ShrinkOptions& options = {});

}  // namespace hpackcheck
