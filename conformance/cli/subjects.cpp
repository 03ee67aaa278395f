#include "conformance/cli/subjects.hpp"

#include <algorithm>
#include <thread>

#include "conformance/cli/output.hpp"
#include "conformance/subject/adapter/child.hpp"
#include "conformance/subject/in_process.hpp"
#include "conformance/support/input_error.hpp"

namespace hpackcheck {

void Subjects::declare(Arguments& arguments) {
  arguments.texts("--impl", "COMMAND", commands, "Use the adapter that this command starts");
  arguments.seconds("--timeout", timeout_seconds,
                    "How long a subject may take over one answer (default: 10)");
  arguments.flag("--builtin", builtin, "Use the built-in codec (the default)");
  arguments.flag("--model", model, "Use the model");
}

void Jobs::declare(Arguments& arguments) {
  arguments.number<std::uint8_t>("-j,--jobs", chosen,
                                 "Run this many stories at a time (default: one for each core)");
}

std::size_t Jobs::count() const {
  constexpr unsigned kMostByDefault = 16;
  if (chosen == 0) throw InputError("--jobs must be at least 1");
  return chosen ? *chosen : std::clamp(std::thread::hardware_concurrency(), 1U, kMostByDefault);
}

std::vector<std::unique_ptr<Subject>> start_subjects(const Subjects& subjects) {
  std::vector<std::unique_ptr<Subject>> started;
  if (subjects.builtin || !subjects.any_chosen()) {
    started.push_back(make_codec());
  }
  if (subjects.model) started.push_back(make_model());
  std::vector<std::string> names;
  names.reserve(started.size() + subjects.commands.size());
  for (const auto& subject : started) names.push_back(subject->traits().name);
  for (const std::string& command : subjects.commands) {
    started.push_back(start_child(command, subjects.timeout_seconds, names));
    names.push_back(started.back()->traits().name);
  }
  for (auto& peer : start_peers(subjects.peers, subjects.timeout_seconds, names))
    started.push_back(std::move(peer));
  return started;
}

std::vector<Subject*> pointers_to(const std::vector<std::unique_ptr<Subject>>& subjects) {
  std::vector<Subject*> pointers;
  pointers.reserve(subjects.size());
  for (const auto& subject : subjects) pointers.push_back(subject.get());
  return pointers;
}

std::unique_ptr<Subject> start_subject(const Subjects& subjects) {
  std::vector<std::unique_ptr<Subject>> started = start_subjects(subjects);
  if (started.size() > 1) throw InputError("this command takes one implementation at a time");
  return std::move(started.front());
}

bool all_lasted(const std::vector<std::unique_ptr<Subject>>& subjects) {
  bool lasted = true;
  for (const auto& subject : subjects) {
    const std::optional<std::string> loss = subject->loss();
    if (loss) complain("the other stories were skipped, because " + *loss);
    lasted &= !loss;
  }
  return lasted;
}

}  // namespace hpackcheck
