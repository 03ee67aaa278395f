// Shrinks one story that an implementation fails.
#pragma once

#include <string>

#include "conformance/implementation/implementation.hpp"
#include "conformance/model/format.hpp"
#include "conformance/runner/differential_clock.hpp"
#include "conformance/runner/result.hpp"

namespace hpackcheck {

// The signature, and the implementation's own words without numbers and quoted text. Two stories
// fail the same way if these are equal.
std::string symptom_of(const Failure& failure);

struct Reduction {
  Story story;
  Failure failure;
  bool minimal = false;
};

// How a wrong table is shown. Fields serve for any library; the table is nearer to the mistake.
enum class TableEvidence { fields, table };

// The symptom stays, except that a wrong table is shown by that evidence where it can be.
Reduction reduce(const Story& story, const Failure& failure, const model::Format& format,
                 Implementation& implementation, const RunClock& clock,
                 TableEvidence evidence = TableEvidence::fields);

}  // namespace hpackcheck
