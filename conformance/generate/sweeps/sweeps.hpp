// The generated part of the built-in suite. docs/suite.md maps each requirement to its stories.
#pragma once

#include <functional>
#include <string>

#include "conformance/model/format.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::sweeps {

// What a story was written to show. The model gives the verdicts; a test holds them to this.
enum class Intent {
  valid,     // Every case is `accept`.
  invalid,   // The last case is `reject`, and the others are `accept`.
  doubtful,  // Some case is `either`.
  any,       // A sweep crosses the boundary, and the model says where.
};

struct Visitor {
  // A story that is not wanted is not built.
  std::function<bool(const std::string& id)> wants;
  std::function<void(const std::string& id, Story story, Intent intent)> take;
};

// Users keep these ids in their known-failures files, so an id must keep its meaning.
void for_each_story(const model::Format& format, const Visitor& visitor);

}  // namespace hpackcheck::sweeps
