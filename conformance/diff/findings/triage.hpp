#pragma once

#include <functional>
#include <map>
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
  Triage(const Examinee& examinee, TriageOptions options)
      : examinee_(examinee), options_(std::move(options)) {}

  // Returns a ticket for `Findings::places`. Light stories are best added first.
  std::size_t add(const std::string& id, const Story& story, const Failure& failure);

  struct Findings {
    std::vector<Finding> all;         // The most harmful first.
    std::vector<std::size_t> places;  // Of each ticket's finding.
  };
  Findings conclude();

 private:
  std::size_t file(const std::string& id, const Story& story, const Failure& failure);
  std::size_t investigate(const std::string& id, Story story, Failure failure);
  std::size_t keep_as_it_is(const std::string& id, const Story& story, const Failure& failure,
                            Elements present);
  std::optional<std::size_t> lead_that_may_explain(const Failure& failure, Elements present) const;
  Lead shrink_into_lead(const std::string& id, const Story& story, const Failure& failure);
  void confirm(Lead& lead);
  std::size_t root_of(std::size_t lead) const;

  Examinee examinee_;
  TriageOptions options_;
  std::vector<Lead> leads_;
  std::vector<Story> originals_;  // Of the leads, before shrinking.
  std::map<std::pair<std::string, std::uint64_t>, std::size_t> by_symptom_and_elements_;
  std::map<std::size_t, std::size_t> second_looks_;  // By lead.
  std::size_t shrinkings_ = 0;
  bool has_traced_leftovers_ = false;
};

}  // namespace hpackcheck
