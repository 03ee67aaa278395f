// A document's examples on the model, connection by connection.
#pragma once

#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/spec/readings.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::spec {

struct Replay {
  std::vector<Findings> findings{};  // For each example, without its misprints.
  std::vector<Story> stories{};      // The examples as printed.
  std::size_t misfit = 0;            // 0 if all hold.
};

// Of the readings of each series, takes the first that fits best.
Replay replay_examples(const Outline& outline, const model::Format& format);

}  // namespace hpackcheck::spec
