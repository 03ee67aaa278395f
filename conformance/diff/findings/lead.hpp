#pragma once

#include <string>
#include <vector>

#include "conformance/diff/findings/elements.hpp"
#include "conformance/diff/findings/reduction.hpp"
#include "conformance/judge/finding.hpp"

namespace hpackcheck {

// A failure that has been looked into. Several leads may prove to be one finding.
struct Lead {
  Reduction smallest;
  std::vector<std::string> origins;
  // Without each of these the subject passes. Unknown if the story could not be shrunk.
  std::optional<Elements> needed{};
  Elements present{};
  std::string first_symptom{};  // Before shrinking, which shows a wrong table by its fields.
  std::uint64_t stories = 0;

  // The most telling element that it needs.
  std::optional<Element> principal() const;
  // Of the finding that it would be by itself.
  std::string id() const;
  // Whether the other needs all that this one does and more, so that the same avoidance cures both.
  bool explains(const Lead& other) const;
};

// Crashes and hangs are 0, then come wrong fields, valid input rejected and invalid input accepted.
int harm_rank(Failure::Kind kind);

// With the rule that the block breaks, if any.
std::string headline_of(const Failure& failure);
Finding finding_of(const Lead& lead, const model::Format& format);

}  // namespace hpackcheck
