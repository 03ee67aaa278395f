// The differential tester: generated stories, labelled by the model, put to implementations.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "conformance/implementation/implementation.hpp"
#include "conformance/model/format.hpp"
#include "conformance/runner/result.hpp"

namespace hpackcheck {

// The differences that are likely to have one fix.
struct Difference {
  std::string name{};              // Fit for a file, and unique among those of one implementation.
  Story story{};                   // The smallest, with a description and a section.
  Failure failure{};               // Of that story.
  std::uint64_t story_number = 0;  // From 0, of the generated story that it was cut from.
  std::uint64_t count = 0;         // Of generated stories.
};

// One implementation on one format.
struct Comparison {
  std::size_t implementation = 0;
  const model::Format* format = nullptr;
  std::uint64_t passed = 0;
  std::uint64_t failed = 0;
  std::uint64_t skipped = 0;
  Tally tally{};  // Of the stories that passed.
  bool decodes = true;
  bool encodes = true;
  std::vector<Difference> differences{};
};

struct DifferentialPlan {
  std::vector<const model::Format*> formats{};
  std::uint64_t seed = 1;
  // The run ends at whichever comes first. Without `seconds`, no clock affects the result.
  std::optional<std::uint64_t> stories{};  // For each format.
  std::optional<double> seconds{};
  // Called after each round of one story for each format.
  std::function<void(const std::vector<Comparison>&)> after_round{};
};

// Ordered by implementation, then by format.
std::vector<Comparison> run_differential(const DifferentialPlan& plan,
                                         const std::vector<Implementation*>& implementations);

}  // namespace hpackcheck
