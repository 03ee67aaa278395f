// All that the reports of a run are made from.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/implementation/implementation.hpp"
#include "conformance/runner/result.hpp"

namespace hpackcheck {

// What is wrong at a line of a document. All its text is safe to print.
struct Annotation {
  std::string file{};
  std::size_t line = 0;
  std::string kind{};
  std::string message{};

  std::string text() const { return file + ":" + std::to_string(line) + ": " + message; }
};

// One story on one implementation. The id, section and description are the user's, unescaped.
struct Record {
  std::string id{};
  std::string format{};
  std::string section{};
  std::string description{};
  std::size_t implementation = 0;
  Result result{};
  std::string rerun{};        // For a failure, the command that shows it alone.
  bool known = false;         // A failure that the known-failures file lists.
  std::uint64_t stories = 1;  // Those that a shrunk failure stands for.
  bool all_valid = false;     // No case of the story may be rejected.
  // For a failure in a document, these say all, and the failure itself is blank.
  std::vector<Annotation> annotations{};
};

// A line of the known-failures file that excuses no failure.
struct StaleEntry {
  std::string entry{};
  std::string message{};                        // Safe to print. It says what to do.
  std::optional<std::size_t> implementation{};  // None: the line is for all of them.
};

// Stories that did not fail, in a run that is too long to keep a record of each.
struct Unrecorded {
  std::size_t implementation = 0;
  std::uint64_t passed = 0;
  std::uint64_t skipped = 0;
  Tally tally{};
};

struct Run {
  std::vector<Traits> implementations{};
  std::vector<Record> records{};
  std::vector<StaleEntry> stale_entries{};
  std::vector<Unrecorded> unrecorded{};
};

struct Summary {
  std::size_t passed = 0;
  std::size_t failed = 0;  // With the known ones.
  std::size_t skipped = 0;
  std::size_t known = 0;
  std::size_t stale = 0;
  Tally tally{};  // Of the stories that passed.

  void add(const Record& record);
  void add(const Unrecorded& stories);
  std::size_t stories() const { return passed + failed + skipped; }
  bool held() const { return failed == known && stale == 0; }
};

Summary summarise(const Run& run);
Summary summarise(const Run& run, std::size_t implementation);

struct FormatRecords {
  std::string format{};
  std::vector<const Record*> records{};
  Summary summary{};
};
// The records of one implementation, with the formats in the order of the run.
std::vector<FormatRecords> split_by_format(const Run& run, std::size_t implementation);

// Advice for an adapter that seems to claim formats that it lacks. Otherwise empty.
std::string hint_for(const Run& run, std::size_t implementation);

// The failures of one implementation that are likely to have one fix, smallest first.
using Finding = std::vector<const Record*>;
// Findings are in the order of the run. Known failures are grouped apart from new ones.
std::vector<Finding> group_failures(const Run& run, std::size_t implementation);

bool is_appendix(const std::string& section);
// "RFC 7541, section 4.2"
std::string citation(const std::string& format, const std::string& section);
// "RFC 7541, section 4.2: the decoder accepts an invalid block"
std::string title_of(const Record& record);

// What a reader needs to know of a failure, as labels and lines that are safe to print.
struct Detail {
  std::string label;
  std::string text;
};
std::vector<Detail> details_of(const Record& record);

}  // namespace hpackcheck
