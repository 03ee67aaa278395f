#include "conformance/report/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "conformance/story/text.hpp"

namespace hpackcheck {
namespace {

constexpr std::string_view kRed = "1;31";
constexpr std::string_view kGreen = "1;32";
constexpr std::string_view kYellow = "1;33";

std::string painted(std::string_view text, std::string_view colour, const TerminalStyle& style) {
  return style.colour ? fmt::format("\x1b[{}m{}\x1b[0m", colour, text) : std::string(text);
}

std::string show_finding(const Finding& finding, const TerminalStyle& style) {
  std::string text;
  if (style.every_failure || finding.size() == 1) {
    for (const Record* record : finding) text += show_failure(*record, style) + "\n";
    return text;
  }
  text = show_failure(*finding.front(), style,
                      fmt::format("{}; the smallest", counted(finding.size(), "story", "stories")));
  constexpr std::size_t kNamed = 3;
  for (std::size_t i = 1; i < std::min(finding.size(), kNamed + 1); ++i) {
    text += fmt::format("  {:<9} {}\n", i == 1 ? "also" : "", escaped(finding[i]->id));
  }
  if (finding.size() > kNamed + 1) {
    text += fmt::format("  {:<9} and {} more (--verbose shows all)\n", "",
                        grouped(finding.size() - kNamed - 1));
  }
  return text + "\n";
}

std::string show_counts(const Summary& summary) {
  std::string text =
      fmt::format("{} passed, {} failed", grouped(summary.passed), grouped(summary.failed));
  if (summary.known > 0) text += fmt::format(" ({} known)", grouped(summary.known));
  text += fmt::format(", {} skipped", grouped(summary.skipped));
  const Tally& tally = summary.tally;
  if (tally.blocks > 0) text += "; " + counted(tally.blocks, "block", "blocks");
  if (tally.lists > 0) {
    text += fmt::format("; {} in {}", counted(tally.lists, "list", "lists"),
                        counted(tally.octets_written, "octet", "octets"));
  }
  if (tally.either_rejected > 0) {
    text += fmt::format("; {} rejected",
                        counted(tally.either_rejected, "`either` case", "`either` cases"));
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
    if (!ran) {
      std::erase_if(unsupported,
                    [&, name = format](const auto& each) { return each.first.ends_with(name); });
      // Nobody misses the stories of a format that the library never meant to have.
      if (total.passed + total.failed > 0) total.skipped -= summary.skipped;
    }
    if (by_format.size() > 1 || !ran) {
      text += fmt::format("  {:<17} {}\n", format, ran ? show_counts(summary) : "not supported");
    }
  }
  for (const auto& [request, count] : unsupported) {
    text +=
        fmt::format("  skipped {} for want of `{}`\n", counted(count, "story", "stories"), request);
  }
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
    if (run.implementations.size() > 1) {
      text += fmt::format("{}== {} ==\n", index > 0 ? "\n" : "",
                          abridged(run.implementations[index].name));
    }
    for (const Finding& finding : group_failures(run, index)) {
      if (!finding.front()->known || style.every_failure) text += show_finding(finding, style);
    }
    text += show_summary(run, index, style);
  }
  for (const StaleEntry& stale : run.stale_entries) {
    text += fmt::format("{} {}\n", painted("STALE", kYellow, style), stale.message);
  }
  return text;
}

std::string show_failure(const Record& record, const TerminalStyle& style,
                         const std::string& remark) {
  std::string text = fmt::format(
      "{} {}{}\n", record.known ? painted("KNOWN", kYellow, style) : painted("FAIL", kRed, style),
      title_of(record), remark.empty() ? "" : " (" + remark + ")");
  for (const Detail& detail : details_of(record)) {
    text += fmt::format("  {:<9} {}\n", detail.label, detail.text);
  }
  return text;
}

std::string grouped(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string counted(std::uint64_t count, std::string_view one, std::string_view several) {
  return fmt::format("{} {}", grouped(count), count == 1 ? one : several);
}

}  // namespace hpackcheck
