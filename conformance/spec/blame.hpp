// Finds out whether an example's block is at fault, or the things that are printed about it.
#pragma once

#include "conformance/spec/attempt.hpp"

namespace hpackcheck::spec {

struct Verdict {
  std::optional<Attempt> attempt{};   // With the block that was meant, if that can be told.
  std::optional<std::string> wire{};  // As printed.
  Findings findings{};
  bool trusted = false;  // The state after it is the one that the next example assumes.
};

Verdict judge_example(const Example& example, const model::Decoder& before);

}  // namespace hpackcheck::spec
