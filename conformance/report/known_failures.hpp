// The known-failures file (docs/reports.md).
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "conformance/report/run.hpp"

namespace hpackcheck {

struct KnownFailure {
  std::string pattern{};  // Of stories, or the id of a finding.
  bool quoted = false;    // An id and nothing else: neither a folder nor a glob.
  std::string scope{};    // The name of an implementation. Empty: every one.
  std::string heading{};  // The comment lines above it.
  std::string remark{};   // The comment after it.
  std::size_t line = 0;
};

struct KnownFailures {
  std::string source{};
  std::vector<KnownFailure> entries{};
};

// What a run took in. An entry that reaches beyond it may be for a story that still fails.
struct Coverage {
  std::vector<std::string> folders{};  // None: the whole built-in suite.
  bool built_in = false;
  std::vector<std::string> left_out{};  // Ids in them that were not run.
};

// Throws InputError for a line that is neither an entry, a scope nor a comment.
KnownFailures parse_known_failures(std::string_view text, const std::string& source);

// Marks the run's listed failures as known, and gives it the entries that are stale.
void apply_known_failures(const KnownFailures& known, const Coverage& coverage, Run& run);

// A file that lists the run's failures, and the old entries of which the run says nothing. Those of
// the built-in suite are listed by finding, and those of a user's files by story.
std::string write_known_failures(const KnownFailures& old, const Coverage& coverage,
                                 const Run& run);

}  // namespace hpackcheck
