#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace hpackcheck::spec {

// Something that is wrong at a line of a document.
struct Finding {
  enum class Kind : std::uint8_t {
    contradiction,  // A table disagrees with itself.
    missing,        // A table lacks rows.
    difference,     // A table is not the format's.
    example,        // An example does not give what it prints.
    unreadable,
    consequence,  // An example fails because of another finding.
    vector,       // A story of the built-in suite fails under the document's tables.
  };

  Kind kind = Kind::example;
  std::size_t line = 0;
  std::string message{};  // Safe to print.
};

using Findings = std::vector<Finding>;

inline void sort_by_line(Findings& findings) {
  std::stable_sort(findings.begin(), findings.end(),
                   [](const Finding& a, const Finding& b) { return a.line < b.line; });
}

constexpr std::string_view name_of(Finding::Kind kind) {
  constexpr std::string_view kNames[] = {"contradiction", "missing",     "difference", "example",
                                         "unreadable",    "consequence", "vector"};
  return kNames[static_cast<std::size_t>(kind)];
}

}  // namespace hpackcheck::spec
