// Shrinks one story that a subject fails.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "conformance/judge/profile/profile.hpp"
#include "conformance/judge/result.hpp"

namespace hpackcheck {

// The signature, and the subject's own words without numbers and quoted text. Two stories fail the
// same way if these are equal.
std::string symptom_of(const Failure& failure);

// Puts a story once, just as it is written.
std::optional<Failure> failure_of(const Story& story, const Examinee& examinee);

struct Reduction {
  Story story;
  Failure failure;
  bool minimal = false;
};

struct ReductionOptions {
  // How a wrong table is shown. Fields serve for any library; the table is nearer to the mistake.
  enum class Evidence { fields, table };

  Evidence evidence = Evidence::fields;
  std::size_t attempts = 1500;
  std::function<bool()> give_up = [] { return false; };
};

// The symptom stays, except that a wrong table is shown by that evidence where it can be.
Reduction reduce(const Story& story, const Failure& failure, const Examinee& examinee,
                 const ReductionOptions& options = {});

}  // namespace hpackcheck
