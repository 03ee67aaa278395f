#include "conformance/commands/subjects.hpp"

#include "conformance/implementation/in_process.hpp"
#include "conformance/story/input_error.hpp"

namespace hpackcheck {

std::vector<std::unique_ptr<Implementation>> start_subjects(const Subjects& subjects) {
  std::vector<std::unique_ptr<Implementation>> started;
  if (subjects.builtin || (!subjects.model && subjects.commands.empty())) {
    started.push_back(make_builtin());
  }
  if (subjects.model) started.push_back(make_model());
  return started;
}

std::unique_ptr<Implementation> start_subject(const Subjects& subjects) {
  std::vector<std::unique_ptr<Implementation>> started = start_subjects(subjects);
  if (started.size() > 1) throw InputError("this command takes one implementation at a time");
  return std::move(started.front());
}

}  // namespace hpackcheck
