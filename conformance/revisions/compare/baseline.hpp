// Holds a result to one that was written earlier (docs/specifications.md).
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/revisions/compare/revision.hpp"

namespace hpackcheck::compare {

// All its text is safe to print.
struct Baseline {
  using Facts = std::map<std::string, std::string>;  // As in {"parting.offset", "3"}.
  using Records = std::map<std::string, Facts>;      // By what they are about.

  std::string formats{};
  std::map<std::string_view, Records> parts{};  // Without those that the file sets to null.
};

// `text` comes from decode_text; `source` names it in messages. Throws InputError.
Baseline read_baseline(std::string_view text, std::string_view source);

// One line, safe to print, for each record that is new, gone or different.
std::vector<std::string> changes_since(const Baseline& baseline, const Revision& revision);

}  // namespace hpackcheck::compare
