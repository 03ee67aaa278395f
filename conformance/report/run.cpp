#include "conformance/report/run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "conformance/model/format.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

// Stories with a case to reject do not count: a decoder for another format passes many of those.
bool fails_nearly_all(const std::vector<const Record*>& records) {
  constexpr std::size_t kFewest = 5;
  Summary valid;
  for (const Record* record : records) {
    if (record->all_valid) valid.add(*record);
  }
  return valid.failed >= kFewest && valid.failed >= 3 * valid.passed;
}

}  // namespace

void Summary::add(const Record& record) {
  switch (record.result.verdict()) {
    case Result::Verdict::passed:
      ++passed;
      tally += record.result.tally;
      break;
    case Result::Verdict::failed:
      failed += record.stories;
      known += record.known ? 1 : 0;
      break;
    case Result::Verdict::skipped:
      ++skipped;
  }
}

void Summary::add(const Unrecorded& stories) {
  passed += stories.passed;
  skipped += stories.skipped;
  tally += stories.tally;
}

Summary summarise(const Run& run, std::optional<std::size_t> implementation) {
  const auto counts = [&](std::optional<std::size_t> whose) {
    return !implementation || !whose || whose == implementation;
  };
  Summary summary;
  for (const StaleEntry& stale : run.stale_entries)
    summary.stale += counts(stale.implementation) ? 1 : 0;
  for (const Record& record : run.records) {
    if (counts(record.implementation)) summary.add(record);
  }
  for (const Unrecorded& stories : run.unrecorded) {
    if (counts(stories.implementation)) summary.add(stories);
  }
  for (const Reported& finding : run.findings) {
    if (!counts(finding.implementation)) continue;
    const bool warns = finding.level == Finding::Level::warning;
    ++(warns ? summary.warnings : summary.findings);
    summary.fatal_warnings += warns && run.strict && !finding.known ? 1 : 0;
  }
  return summary;
}

std::vector<FormatRecords> split_by_format(const Run& run, std::size_t implementation) {
  std::vector<FormatRecords> parts;
  for (const Record& record : run.records) {
    if (record.implementation != implementation) continue;
    auto part = std::find_if(parts.begin(), parts.end(),
                             [&](const auto& each) { return each.format == record.format; });
    if (part == parts.end()) part = parts.insert(part, {record.format});
    part->records.push_back(&record);
    part->summary.add(record);
  }
  return parts;
}

std::string hint_for(const Run& run, std::size_t implementation) {
  const Traits& traits = run.implementations[implementation];
  if (traits.predictable) return "";
  std::vector<std::string> drafts;
  for (const FormatRecords& part : split_by_format(run, implementation)) {
    const bool is_draft = part.format != model::formats().front()->properties().name;
    if (is_draft && fails_nearly_all(part.records)) drafts.push_back(part.format);
  }
  if (drafts.empty()) return "";
  return fmt::format(
      "{} fails nearly all valid stories of {}; an adapter must answer `unsupported` to `new` "
      "for a format that its library lacks",
      abridged(traits.name), fmt::join(drafts, ", "));
}

bool has_killed_a_server(const Run& run) {
  return std::any_of(run.findings.begin(), run.findings.end(), [&run](const Reported& finding) {
    return run.implementations[finding.implementation].peer && !finding.known &&
           (finding.failure.kind == Failure::Kind::crash ||
            finding.failure.kind == Failure::Kind::hang);
  });
}

std::vector<const Reported*> findings_of(const Run& run, std::size_t implementation) {
  std::vector<const Reported*> findings;
  for (const Reported& finding : run.findings) {
    if (finding.implementation == implementation) findings.push_back(&finding);
  }
  std::stable_sort(
      findings.begin(), findings.end(), [](const Reported* left, const Reported* right) {
        return std::pair(left->known, left->level) < std::pair(right->known, right->level);
      });
  return findings;
}

}  // namespace hpackcheck
