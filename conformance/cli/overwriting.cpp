#include "conformance/cli/overwriting.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/evidence/streams/interop.hpp"
#include "conformance/evidence/streams/steps.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

bool is_forced = false;

// Of any text file that an editor or Windows may have saved again, only the ASCII that is not
// blank.
std::string compact_start_of(const std::string& path, bool keeps_lines) {
  std::string start = start_of_file(path);
  std::erase_if(start, [keeps_lines](char c) {
    return (c <= ' ' || c > '~') && !(keeps_lines && (c == '\n' || c == ' '));
  });
  return start;
}

// Entries, scopes and comments, and nothing that JSON, markup or prose would have.
bool are_known_failures(std::string_view text) {
  text = text.substr(0, text.rfind('\n') + 1 > 0 ? text.rfind('\n') : text.size());
  while (!text.empty()) {
    std::string_view line = trimmed(take_line(text));
    const std::string_view entry = trimmed(take_until(line, '#'));
    const bool is_delimited = (entry.starts_with('"') && !entry.ends_with(',')) ||
                              (entry.starts_with('[') && entry.find_first_of("{,") == kNowhere);
    const bool is_id = entry.find_first_of("{<") != 0 && entry.find_first_of("/-*.") != kNowhere;
    if (!entry.empty() && !is_delimited && !is_id) return false;
  }
  return true;
}

std::string_view name_of(FileKind kind) {
  constexpr std::string_view kNames[] = {
      "story",        "file of hex",         "interop file",        "JSON report",
      "JUnit report", "HTML report of ours", "report of `compare`", "known-failures file",
      "baseline"};
  return kNames[static_cast<std::size_t>(kind)];
}

}  // namespace

void allow_overwriting() { is_forced = true; }

bool is_of_kind(const std::string& path, FileKind kind) {
  const std::string start = compact_start_of(path, kind == FileKind::known_failures);
  const auto has = [&start](std::string_view part) { return start.find(part) != kNowhere; };
  const bool is_report = start.starts_with(R"({"summary":)");
  const bool is_comparison = start.starts_with(R"({"version":)") && has(R"("old":)");
  switch (kind) {
    case FileKind::story:
      return has(R"("cases":[)") && start.find_first_of("{/") == 0 && !is_report && !is_comparison;
    case FileKind::hex:
      return start.find_first_not_of("0123456789abcdef") == kNowhere ||
             looks_like_steps(start_of_file(path));
    case FileKind::interop:
      return starts_as_records(start_of_file(path));
    case FileKind::json_report:
      return is_report;
    case FileKind::junit_report:
      return start.starts_with('<') && has("<testsuites");
    case FileKind::html_report:
      return has("<title>hpackcheckreport</title>");
    case FileKind::comparison:
      return is_comparison && has(R"("summary":)");
    case FileKind::baseline:
      return is_comparison && !has(R"("summary":)");
    case FileKind::known_failures:
      break;
  }
  return are_known_failures(start);
}

void require_replaceable(const std::string& path, FileKind kind) {
  if (is_forced || !is_regular_file(path) || path.starts_with("/dev/") ||
      start_of_file(path).empty())
    return;
  if (kind < FileKind::known_failures && is_input(path))
    throw InputError(escaped(path) + ": it is an input, so it is not written over without --force");
  if (!is_of_kind(path, kind)) {
    throw InputError(fmt::format("{}: it is no {}, so it is not written over without --force",
                                 escaped(path), name_of(kind)));
  }
}

void write_output(const std::string& path, FileKind kind, std::string_view content) {
  require_replaceable(path, kind);
  write_file(path, content);
}

}  // namespace hpackcheck
