#pragma once

#include <string>

#include "conformance/diff/findings/reduction.hpp"
#include "conformance/diff/streams/features.hpp"
#include "conformance/judge/finding.hpp"

namespace hpackcheck::streams {

// A failure that has been looked into. Several may prove to be one finding.
struct StreamLead {
  Reduction smallest;
  std::string origin;
  Features features;
  bool shrunk = false;
  std::uint64_t stories = 0;
  std::size_t second_looks = 0;

  const Failure& failure() const { return smallest.failure; }

  // The rule that is not enforced or not kept, or that the input breaks at a crash.
  const Diagnosis* rule() const;
  // What spoils the reading of anything, so that it is chance which rule seems to be broken.
  std::optional<Feature> spoiler() const;
  bool is_about_cuts() const;
  // A rule says more than any other feature. Null if there is neither.
  const Diagnosis* diagnosis() const;
  std::string_view name() const;
  std::string id() const;
  // Whether the same mend is likely to cure the other.
  bool explains(const StreamLead& other) const;
  // Whether a lead of another name can explain it by that name alone.
  bool may_be_a_consequence() const;
};

// With the rule that is broken, if any.
std::string headline_of(const StreamLead& lead);
Finding finding_of(const StreamLead& lead);

}  // namespace hpackcheck::streams
