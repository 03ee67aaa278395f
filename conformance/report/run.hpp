// All that the reports of a run are made from.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/judge/finding.hpp"
#include "conformance/judge/profile/profile.hpp"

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
  double seconds = 0;
  std::optional<std::size_t> finding{};  // Of a failure, its place in Run::findings.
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

// A finding about one subject.
struct Reported : Finding {
  std::size_t implementation = 0;
  std::string origin{};  // What to call the story that it was shrunk from, unescaped.
  std::string rerun{};   // The command that shows it again.
  bool known = false;    // The known-failures file lists it, or all its stories.
};

struct Tested : Traits {
  std::optional<Profile> profile{};  // In the first format that it has.
};

struct Run {
  std::vector<Tested> implementations{};
  std::vector<Reported> findings{};  // By subject and format, the most harmful first.
  bool strict = false;               // A warning fails the run.
  bool interrupted = false;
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
  std::size_t findings = 0;  // That are failures.
  std::size_t warnings = 0;
  std::size_t fatal_warnings = 0;
  Tally tally{};  // Of the stories that passed.

  void add(const Record& record);
  void add(const Unrecorded& stories);
  std::size_t stories() const { return passed + failed + skipped; }
  bool held() const { return failed == known && stale == 0 && fatal_warnings == 0; }
};

// Of one implementation, or of all.
Summary summarise(const Run& run, std::optional<std::size_t> implementation = {});

struct FormatRecords {
  std::string format{};
  std::vector<const Record*> records{};
  Summary summary{};
};
// The records of one implementation, with the formats in the order of the run.
std::vector<FormatRecords> split_by_format(const Run& run, std::size_t implementation);

// Advice for an adapter that seems to claim formats that it lacks. Otherwise empty.
std::string hint_for(const Run& run, std::size_t implementation);

// Then the run could not go on, but its subject has failed and was not merely unusable.
bool has_killed_a_server(const Run& run);

// Failures first, then warnings, then what is known.
std::vector<const Reported*> findings_of(const Run& run, std::size_t implementation);

}  // namespace hpackcheck
