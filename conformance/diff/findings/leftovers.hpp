// A failure that needs what an earlier connection has left in the subject.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "conformance/diff/findings/reduction.hpp"

namespace hpackcheck {

struct NamedStory {
  std::string id;
  Story story;
};

struct Haunting {
  Reduction reduction;           // Its story has the earlier ones.
  std::vector<std::string> ids;  // Of those, as they were before shrinking.
};

// Finds the few of `earlier` after which a new process fails the story, and shrinks them all.
std::optional<Haunting> trace_leftovers(const Story& story, std::vector<NamedStory> earlier,
                                        const Examinee& examinee,
                                        const std::function<bool()>& give_up);

}  // namespace hpackcheck
