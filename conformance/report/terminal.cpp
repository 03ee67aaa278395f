#include "conformance/report/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "conformance/report/wording.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

constexpr std::string_view kRed = "1;31";
constexpr std::string_view kGreen = "1;32";
constexpr std::string_view kYellow = "1;33";

std::string painted(std::string_view text, std::string_view colour, const TerminalStyle& style) {
  return style.colour ? fmt::format("\x1b[{}m{}\x1b[0m", colour, text) : std::string(text);
}

std::string show_details(const std::vector<Detail>& details) {
  std::string text;
  for (const Detail& detail : details)
    text += fmt::format("  {:<9} {}\n", detail.label, detail.text);
  return text;
}

std::string show_counts(const Summary& summary) {
  std::string text;
  if (summary.findings > 0) text += counted(summary.findings, "finding", "findings") + "; ";
  if (summary.warnings > 0) text += counted(summary.warnings, "warning", "warnings") + "; ";
  text += fmt::format("{} passed, {} failed", grouped(summary.passed), grouped(summary.failed));
  if (summary.known > 0) text += fmt::format(" ({} known)", grouped(summary.known));
  text += fmt::format(", {} skipped", grouped(summary.skipped));
  const Tally& tally = summary.tally;
  if (tally.blocks > 0) text += "; " + counted(tally.blocks, "block", "blocks");
  if (tally.lists > 0) {
    text += fmt::format("; {} in {}", counted(tally.lists, "list", "lists"),
                        counted(tally.octets_written, "octet", "octets"));
  }
  if (tally.either_rejected > 0) {
    text += fmt::format("; {}",
                        counted(tally.either_rejected, "allowed rejection", "allowed rejections"));
  }
  return text;
}

std::string show_summary(const Run& run, std::size_t implementation, const TerminalStyle& style) {
  Summary total = summarise(run, implementation);
  const std::vector<FormatRecords> by_format = split_by_format(run, implementation);
  std::map<std::string, std::size_t> unsupported;
  for (const Record& record : run.records) {
    if (record.implementation != implementation) continue;
    if (!record.result.unsupported.empty()) ++unsupported[record.result.unsupported];
  }

  std::string text;
  for (const auto& [format, records, summary] : by_format) {
    const bool ran = summary.passed + summary.failed > 0;
    bool is_lacking = false;
    if (!ran) {
      is_lacking = std::erase_if(unsupported, [&, name = format](const auto& each) {
                     return each.first.ends_with(name);
                   }) > 0;
      // Nobody misses the stories of a format that the library never meant to have.
      if (total.passed + total.failed > 0) total.skipped -= summary.skipped;
    }
    if (by_format.size() > 1 || is_lacking) {
      text +=
          fmt::format("  {:<17} {}\n", format, is_lacking ? "not supported" : show_counts(summary));
    }
  }
  for (const auto& [request, count] : unsupported) {
    const bool is_phrase = run.implementations[implementation].peer || request.starts_with("a ") ||
                           request.starts_with("all ");
    text += fmt::format("  skipped {} for want of {}\n", counted(count, "story", "stories"),
                        is_phrase ? request : "`" + request + "`");
  }
  const Tally& tally = total.tally;
  if (tally.fitted + tally.unfitted > 0) {
    text += fmt::format("  fitted {} to its profile; {} could not be fitted\n",
                        counted(tally.fitted, "story", "stories"), grouped(tally.unfitted));
  }
  if (const std::string aspects = unchecked_aspects(tally); !aspects.empty())
    text += fmt::format("  not checked: {}\n", aspects);
  if (const std::string hint = hint_for(run, implementation); !hint.empty()) {
    text += fmt::format("{} {}\n", painted("HINT", kYellow, style), hint);
  }
  const std::string name = abridged(run.implementations[implementation].name);
  return text + fmt::format("{}: {}\n", painted(name, total.held() ? kGreen : kRed, style),
                            show_counts(total));
}

}  // namespace

std::string terminal_report(const Run& run, const TerminalStyle& style) {
  std::string text;
  for (std::size_t index = 0; index < run.implementations.size(); ++index) {
    text += show_findings(run, index, style) + show_summary(run, index, style);
  }
  for (const StaleEntry& stale : run.stale_entries) {
    text += fmt::format("{} {}\n", painted("STALE", kYellow, style), stale.message);
  }
  if (run.interrupted)
    text += "The run was interrupted, so this is only what had been found by then.\n";
  return text;
}

std::string show_findings(const Run& run, std::size_t implementation, const TerminalStyle& style) {
  const Tested& tested = run.implementations[implementation];
  std::string text;
  if (run.implementations.size() > 1)
    text = fmt::format("{}== {} ==\n", implementation > 0 ? "\n" : "", abridged(tested.name));
  for (const Reported* finding : findings_of(run, implementation)) {
    if (!finding->known || style.every_failure) text += show_finding(*finding, style) + "\n";
  }
  for (const Record& record : run.records) {
    if (!style.every_failure || record.implementation != implementation || !record.finding)
      continue;
    text += fmt::format("Part of {}: {}\n{}\n", run.findings[*record.finding].id, title_of(record),
                        show_details(details_of(record)));
  }
  if (tested.profile && !tested.predictable)
    text += "Profile\n" + show_details(details_of(*tested.profile)) + "\n";
  return text;
}

std::string show_finding(const Reported& finding, const TerminalStyle& style) {
  constexpr std::size_t kLongestListing = 12;
  const bool warns = finding.level == Finding::Level::warning;
  std::string text = painted(finding.known ? "KNOWN"
                             : warns       ? "WARN"
                                           : "FAIL",
                             finding.known || warns ? kYellow : kRed, style);
  text += " " + title_of(finding);
  if (finding.stories > 1)
    text += fmt::format(" ({})", counted(finding.stories, "story", "stories"));
  text += "\n" + show_details(details_of(finding));
  const std::string bytes = warns ? "" : annotated_bytes(finding, kLongestListing);
  for (std::string_view rest = bytes; !rest.empty();) {
    if (const std::string_view line = take_line(rest); !line.empty())
      text += fmt::format("  | {}\n", line);
  }
  return text;
}

}  // namespace hpackcheck
