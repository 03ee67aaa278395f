#pragma once

#include <string>
#include <vector>

#include "conformance/judge/result.hpp"

namespace hpackcheck {

// One cause, however many stories show it. Its own text is safe to print.
struct Finding {
  enum class Level : std::uint8_t {
    failure,  // A MUST is broken, or fields come out wrong.
    warning,  // It is legal, but dangerous.
  };

  std::string id{};  // The same in every run, and fit for the name of a file.
  Level level = Level::failure;
  std::string title{};   // As in "the decoder accepts an invalid block: an index is 0".
  std::string advice{};  // Where to look.
  Story story{};         // The smallest. A warning about cost has no cases.
  Failure failure{};     // Of that story.
  bool shrunk = false;
  std::vector<std::string> other_symptoms{};
  std::uint64_t stories = 0;
  // The ids of the stories that show it again, unescaped: any that must come first, then its own.
  std::vector<std::string> origins{};
};

constexpr std::string_view name_of(Finding::Level level) {
  return level == Finding::Level::failure ? "failure" : "warning";
}

}  // namespace hpackcheck
