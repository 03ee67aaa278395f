#pragma once

#include <memory>
#include <vector>

#include "conformance/cli/command.hpp"
#include "conformance/cli/peers.hpp"
#include "conformance/subject/subject.hpp"

namespace hpackcheck {

// What to test. With nothing chosen, the built-in codec.
struct Subjects {
  std::vector<std::string> commands;
  bool builtin = false;
  bool model = false;
  std::optional<double> timeout_seconds;
  Peers peers;  // Only some commands declare these.

  void declare(Arguments& arguments);
  bool any_chosen() const { return builtin || model || !commands.empty() || peers.any(); }
  bool are_all_peers() const { return peers.any() && !builtin && !model && commands.empty(); }
};

// How many stories are run at a time.
struct Jobs {
  std::optional<std::uint8_t> chosen;

  void declare(Arguments& arguments);
  std::size_t count() const;
};

// Starts the subjects. No two have the same name.
std::vector<std::unique_ptr<Subject>> start_subjects(const Subjects& subjects);
std::vector<Subject*> pointers_to(const std::vector<std::unique_ptr<Subject>>& subjects);
// For the commands that take only one.
std::unique_ptr<Subject> start_subject(const Subjects& subjects);
// Returns false, having said why, if one of them had to be given up.
bool all_lasted(const std::vector<std::unique_ptr<Subject>>& subjects);

}  // namespace hpackcheck
