#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "conformance/diff/findings/lead.hpp"
#include "conformance/diff/findings/leftovers.hpp"

namespace hpackcheck {

struct TriageOptions {
  ReductionOptions::Evidence evidence = ReductionOptions::Evidence::fields;
  // Once this is true, failures are only sorted by their symptoms.
  std::function<bool()> give_up = [] { return false; };
  // Whether there is time to look again into what has probably been seen.
  std::function<bool()> has_spare_time = [] { return true; };
  // The stories that the same process had up to and with the one of that id, in order.
  std::function<std::vector<NamedStory>(const std::string& id)> history{};
};

// Gathers the failures of one subject on one format into findings (docs/verdicts.md). Unless the
// options ask the time, the same failures in the same order give the same findings.
class Triage {
 public:
  virtual ~Triage() = default;

  // Returns a ticket for `Findings::places`. Light stories are best added first.
  virtual std::size_t add(const std::string& id, const Story& story, const Failure& failure) = 0;

  struct Findings {
    std::vector<Finding> all;         // The most harmful first.
    std::vector<std::size_t> places;  // Of each ticket's finding.
  };
  virtual Findings conclude() = 0;
};

std::unique_ptr<Triage> make_triage(const Examinee& examinee, TriageOptions options);

}  // namespace hpackcheck
