#pragma once

#include <string>
#include <vector>

namespace hpackcheck {

// Whether a pattern selects an id: as the id itself, as a folder of it, or as a glob in which *
// also crosses slashes.
bool pattern_selects(const std::string& pattern, const std::string& id);

// The patterns of --run and --skip.
class Selection {
 public:
  Selection(const std::vector<std::string>& run, const std::vector<std::string>& skip);

  bool admits(const std::string& id);
  // Throws InputError for a pattern that has matched no id: it is probably misspelt.
  void require_all_used() const;

 private:
  struct Pattern {
    std::string text;
    bool used = false;
  };

  static bool match(std::vector<Pattern>& patterns, const std::string& id);

  std::vector<Pattern> run_;
  std::vector<Pattern> skip_;
};

}  // namespace hpackcheck
