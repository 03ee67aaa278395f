// The differential tester: generated stories, labelled by the model, put to subjects.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "conformance/judge/finding.hpp"
#include "conformance/judge/profile/profile.hpp"

namespace hpackcheck {

// One subject on one format.
struct Comparison {
  std::size_t subject = 0;
  const model::Format* format = nullptr;
  Profile profile{};
  std::uint64_t passed = 0;
  std::uint64_t failed = 0;
  std::uint64_t skipped = 0;
  Tally tally{};  // Of the stories that passed.
  bool decodes = true;
  bool encodes = true;
  // The origin of each is the number of a generated story, from 0.
  std::vector<Finding> findings{};
};

struct DifferentialPlan {
  std::vector<const model::Format*> formats{};
  std::uint64_t seed = 1;
  // The run ends at whichever comes first. Without `seconds`, no clock affects the result.
  std::optional<std::uint64_t> stories{};  // For each format.
  std::optional<double> seconds{};
  std::size_t jobs = 1;
  std::function<void(const std::vector<Comparison>&)> on_progress{};
};

// Ordered by subject, then by format.
std::vector<Comparison> run_differential(const DifferentialPlan& plan,
                                         const std::vector<Subject*>& subjects);

}  // namespace hpackcheck
