#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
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

template <typename... Args>
void note(Findings& findings, Finding::Kind kind, std::size_t line,
          fmt::format_string<Args...> message, Args&&... args) {
  findings.push_back({kind, line, fmt::format(message, std::forward<Args>(args)...)});
}

template <typename... Args>
void note_misprint(Findings& findings, std::size_t line, fmt::format_string<Args...> message,
                   Args&&... args) {
  note(findings, Finding::Kind::example, line, message, std::forward<Args>(args)...);
}

inline void note_unreadable(Findings& findings, std::size_t line, std::string message) {
  findings.push_back({Finding::Kind::unreadable, line, std::move(message)});
}

// An example that fails because of something else keeps only its first finding.
inline void mark_as_consequence(Findings& findings, std::string_view reason) {
  if (findings.empty()) return;
  findings.resize(1);
  findings[0].kind = Finding::Kind::consequence;
  findings[0].message += reason;
}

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
