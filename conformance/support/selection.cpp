#include "conformance/support/selection.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {

bool pattern_selects(const std::string& pattern, const std::string& id) {
  if (pattern.empty()) return false;
  if (id.starts_with(pattern) &&
      (id.size() == pattern.size() || pattern.ends_with('/') || id[pattern.size()] == '/')) {
    return true;
  }
  return pattern.find_first_of("*?[") != std::string::npos &&
         fnmatch(pattern.c_str(), id.c_str(), 0) == 0;
}

Selection::Selection(const std::vector<std::string>& run, const std::vector<std::string>& skip) {
  for (const std::string& text : run) run_.push_back({text});
  for (const std::string& text : skip) skip_.push_back({text});
}

bool Selection::admits(const std::string& id) {
  const bool wanted = match(run_, id) || run_.empty();
  const bool skipped = match(skip_, id);
  return wanted && !skipped;
}

void Selection::require_all_used() const {
  for (const std::vector<Pattern>* patterns : {&run_, &skip_}) {
    for (const Pattern& pattern : *patterns) {
      if (pattern.used) continue;
      throw InputError(fmt::format("{} '{}' matches no story; `check --list` shows the ids",
                                   patterns == &run_ ? "--run" : "--skip", abridged(pattern.text)));
    }
  }
}

bool Selection::match(std::vector<Pattern>& patterns, const std::string& id) {
  bool matched = false;
  for (Pattern& pattern : patterns) {
    if (pattern_selects(pattern.text, id)) matched = pattern.used = true;
  }
  return matched;
}

}  // namespace hpackcheck
