#pragma once

#include <bitset>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "conformance/runner/differential.hpp"
#include "conformance/runner/differential_clock.hpp"
#include "conformance/runner/differential_reduction.hpp"

namespace hpackcheck {

// Sorts the failures of one implementation on one format into differences. It shrinks the first
// few with each symptom and then ever fewer, so that a common fault leaves time for rare ones.
class Triage {
 public:
  // What a story makes use of. What survives shrinking tells faults with one symptom apart.
  using Features = std::bitset<8>;

  Triage(const model::Format& format, Implementation& implementation, RunClock& clock)
      : format_(format), implementation_(implementation), clock_(clock) {}

  void add(const Story& story, std::uint64_t story_number, const Failure& failure);

  // In the order of discovery. It replays each once more, as `check` will.
  std::vector<Difference> differences() const;

 private:
  struct Group {
    std::string symptom;
    Features features;
    Reduction smallest;
    std::uint64_t story_number = 0;
    std::uint64_t count = 0;
  };
  // Stories with some symptom and these features have been shrunk into this group.
  struct Lead {
    Features features;
    std::size_t group = 0;
  };
  struct History {
    std::vector<Lead> leads;
    // The stories that had the features of a lead, and those that had not.
    std::uint64_t explained = 0;
    std::uint64_t unexplained = 0;
  };

  std::string bounded_symptom(const Failure& failure) const;
  std::size_t file(Reduction reduction, std::uint64_t story_number);
  Difference present(const Group& group) const;

  const model::Format& format_;
  Implementation& implementation_;
  RunClock& clock_;
  std::map<std::string, History> histories_;
  std::vector<Group> groups_;
};

}  // namespace hpackcheck
