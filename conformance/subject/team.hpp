#pragma once

#include <memory>
#include <vector>

#include "conformance/subject/subject.hpp"
#include "conformance/support/ordered_work.hpp"

namespace hpackcheck {

// Workers, each with instances of its own of some subjects. A single worker has the subjects
// themselves, so that no adapter then runs twice at a time.
class Team {
 public:
  Team(std::vector<Subject*> subjects, std::size_t workers)
      : subjects_(std::move(subjects)), work_(workers) {
    for (std::size_t place = 0; workers > 1 && place < workers * subjects_.size(); ++place) {
      instances_.push_back(subjects_[place % subjects_.size()]->another());
    }
  }

  // For the thread of that worker alone.
  Subject& instance(std::size_t worker, std::size_t subject) {
    return instances_.empty() ? *subjects_[subject]
                              : *instances_[worker * subjects_.size() + subject];
  }

  void submit(OrderedWork::Task task) { work_.submit(std::move(task)); }
  // Adapters can then end by themselves, which they could not once their threads have.
  void finish_all() {
    work_.finish_all();
    for (const auto& instance : instances_) instance->rest();
  }

 private:
  std::vector<Subject*> subjects_;
  std::vector<std::unique_ptr<Subject>> instances_;
  OrderedWork work_;
};

}  // namespace hpackcheck
