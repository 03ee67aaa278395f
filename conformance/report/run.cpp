#include "conformance/report/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <utility>

#include "conformance/model/format.hpp"
#include "conformance/story/hex.hpp"
#include "conformance/story/text.hpp"
#include "conformance/story/unicode.hpp"

namespace hpackcheck {
namespace {

std::size_t weight_of(const Record& record) {
  std::size_t weight = 0;
  for (const Case& each : record.result.failure->evidence.cases) {
    weight += 1 + each.settings.size();
    weight += each.wire ? each.wire->size() : each.headers ? list_size(*each.headers) : 0;
  }
  return weight;
}

// A lost mark, or trouble with fragments, is one fault whichever section's story shows it.
std::string rule_of(const Failure& failure) {
  const bool anywhere = failure.kind == Failure::Kind::wrong_mark || failure.cause == "fragments";
  return anywhere ? failure.signature() : failure.signature() + " " + failure.section;
}

std::string show_wire(const Case& each) {
  constexpr std::size_t kShownOctets = 48;
  const std::string& wire = *each.wire;
  if (wire.empty()) return "(empty)";
  std::string text;
  for (std::size_t at = 0; at < std::min(wire.size(), kShownOctets); ++at) {
    if (std::binary_search(each.cuts.begin(), each.cuts.end(), at)) text += '|';
    append_hex(text, wire.substr(at, 1));
  }
  return wire.size() > kShownOctets ? fmt::format("{}... ({} octets)", text, wire.size()) : text;
}

// The last steps of the connection, down to the failing block.
void add_steps(const Story& evidence, std::vector<Detail>& details) {
  constexpr std::size_t kShownCases = 4;
  const std::size_t count = evidence.cases.size();
  const std::size_t first = count > kShownCases ? count - kShownCases + 1 : 0;
  if (first > 0) details.push_back({"after", fmt::format("{} earlier cases", first)});
  for (std::size_t index = first; index < count; ++index) {
    const Case& each = evidence.cases[index];
    if (!each.settings.empty()) {
      details.push_back({"setting", fmt::format("{}", fmt::join(each.settings, ", then "))});
    }
    if (each.header_list_limit) {
      details.push_back({"limit", std::to_string(*each.header_list_limit)});
    }
    if (each.wire) details.push_back({index + 1 < count ? "before" : "block", show_wire(each)});
  }
}

void add_last_output(std::string_view output, std::vector<Detail>& details) {
  std::string label = "stderr";
  for (std::string& line : printable_lines(output)) {
    details.push_back({std::exchange(label, ""), std::move(line)});
  }
}

// In a shell command a control character stands between single quotes, where $'\xNN' can take its
// place.
std::string printable_command(std::string_view command) {
  std::string text;
  while (!command.empty()) {
    const CodePoint point = first_code_point(command);
    const std::string_view character = command.substr(0, std::max<std::size_t>(point.size, 1));
    const bool plain = point.size > 0 && !is_control(point.value);
    text += plain ? std::string(character) : fmt::format("'$'{}''", escaped(character));
    command.remove_prefix(character.size());
  }
  return text;
}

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

Summary summarise(const Run& run) {
  Summary summary{.stale = run.stale_entries.size()};
  for (const Record& record : run.records) summary.add(record);
  for (const Unrecorded& stories : run.unrecorded) summary.add(stories);
  return summary;
}

Summary summarise(const Run& run, std::size_t implementation) {
  Summary summary;
  for (const StaleEntry& stale : run.stale_entries) {
    if (stale.implementation.value_or(implementation) == implementation) ++summary.stale;
  }
  for (const Record& record : run.records) {
    if (record.implementation == implementation) summary.add(record);
  }
  for (const Unrecorded& stories : run.unrecorded) {
    if (stories.implementation == implementation) summary.add(stories);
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
  if (traits.is_ours()) return "";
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

std::vector<Finding> group_failures(const Run& run, std::size_t implementation) {
  std::vector<Finding> findings;
  std::map<std::pair<bool, std::string>, std::size_t> positions;
  for (const Record& record : run.records) {
    if (record.implementation != implementation || !record.result.failure) continue;
    const Failure& failure = *record.result.failure;
    const auto [found, added] =
        positions.try_emplace({record.known, rule_of(failure)}, findings.size());
    if (added) findings.emplace_back();
    findings[found->second].push_back(&record);
  }
  for (Finding& finding : findings) {
    std::stable_sort(finding.begin(), finding.end(), [](const Record* left, const Record* right) {
      return weight_of(*left) < weight_of(*right);
    });
  }
  return findings;
}

bool is_appendix(const std::string& section) {
  return std::isupper(static_cast<unsigned char>(section[0])) != 0 &&
         (section.size() == 1 || section[1] == '.');
}

std::string citation(const std::string& format, const std::string& section) {
  const model::Format* found = model::find_format(format);
  std::string document = found != nullptr ? found->properties().document : format;
  if (section.empty()) return document;
  if (section.starts_with("RFC ")) return section;
  return fmt::format("{}, {} {}", document, is_appendix(section) ? "appendix" : "section", section);
}

std::string title_of(const Record& record) {
  const Failure& failure = *record.result.failure;
  return fmt::format("{}: {}", citation(record.format, failure.section), failure.headline());
}

std::vector<Detail> details_of(const Record& record) {
  const Failure& failure = *record.result.failure;
  std::vector<Detail> details{
      {"story", fmt::format("{}, case {}", escaped(record.id), failure.case_index + 1)}};
  if (!record.description.empty()) details.push_back({"about", abridged(record.description, 160)});
  if (!failure.evidence.cases.empty() && !failure.evidence.cases.back().description.empty()) {
    details.push_back({"case", abridged(failure.evidence.cases.back().description, 160)});
  }
  add_steps(failure.evidence, details);
  details.push_back({"expected", failure.expected});
  details.push_back({"actual", failure.actual});
  if (!failure.note.empty()) details.push_back({"note", failure.note});
  add_last_output(failure.last_output, details);
  if (!record.rerun.empty()) details.push_back({"rerun", printable_command(record.rerun)});
  return details;
}

}  // namespace hpackcheck
