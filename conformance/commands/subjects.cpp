#include "conformance/commands/subjects.hpp"

#include "conformance/commands/output.hpp"
#include "conformance/implementation/child.hpp"
#include "conformance/implementation/in_process.hpp"
#include "conformance/story/input_error.hpp"

namespace hpackcheck {

std::vector<std::unique_ptr<Implementation>> start_subjects(const Subjects& subjects) {
  std::vector<std::unique_ptr<Implementation>> started;
  if (subjects.builtin || (!subjects.model && subjects.commands.empty())) {
    started.push_back(make_builtin());
  }
  if (subjects.model) started.push_back(make_model());
  std::vector<std::string> names;
  names.reserve(started.size() + subjects.commands.size());
  for (const auto& subject : started) names.push_back(subject->traits().name);
  for (const std::string& command : subjects.commands) {
    started.push_back(start_child(command, subjects.timeout_seconds, names));
    names.push_back(started.back()->traits().name);
  }
  return started;
}

std::unique_ptr<Implementation> start_subject(const Subjects& subjects) {
  std::vector<std::unique_ptr<Implementation>> started = start_subjects(subjects);
  if (started.size() > 1) throw InputError("this command takes one implementation at a time");
  return std::move(started.front());
}

bool all_lasted(const std::vector<std::unique_ptr<Implementation>>& subjects) {
  bool lasted = true;
  for (const auto& subject : subjects) {
    const std::optional<std::string> loss = subject->loss();
    if (loss) complain("after a breakdown the other stories were skipped, because " + *loss);
    lasted &= !loss;
  }
  return lasted;
}

}  // namespace hpackcheck
