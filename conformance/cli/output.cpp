#include "conformance/cli/output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <set>

#include "conformance/cli/overwriting.hpp"
#include "conformance/report/files/html.hpp"
#include "conformance/report/files/json.hpp"
#include "conformance/report/files/junit.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

namespace fs = std::filesystem;

std::string& stored_program_name() {
  static std::string name = "hpackcheck";
  return name;
}

void print_to_error(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

// Why write_file would fail, as far as can be told without writing. 0 if it would not.
int obstacle_to_writing(const fs::path& path) {
  std::error_code ignored;
  if (!path.has_filename() || fs::is_directory(path, ignored)) return EISDIR;
  fs::path nearest = fs::absolute(path, ignored);
  if (!fs::exists(nearest, ignored)) {
    while (nearest.has_relative_path() && !fs::exists(nearest, ignored)) {
      nearest = nearest.parent_path();
    }
    if (!fs::is_directory(nearest, ignored)) return ENOTDIR;
  }
  return access(nearest.c_str(), W_OK) == 0 ? 0 : errno;
}

}  // namespace

void ReportPaths::declare(Arguments& arguments, bool with_html) {
  arguments.text("--json", "FILE", json, "Write a JSON report");
  arguments.text("--junit", "FILE", junit, "Write a JUnit XML report");
  if (with_html) arguments.text("--html", "FILE", html, "Write a report as one web page");
  arguments.force();
}

Console::Console(const ReportPaths& reports, const std::string& other_file) {
  std::set<fs::path> taken;
  for (const std::string& path : {reports.json, reports.junit, reports.html, other_file}) {
    if (path.empty() || path == "/dev/null" || path == "/dev/stderr") continue;
    if (path == "-" || path == "/dev/stdout") {
      if (to_error_) throw InputError("only one report can go to standard output");
      to_error_ = true;
    } else if (!taken.insert(fs::path(path).lexically_normal()).second) {
      throw InputError(fmt::format("{}: only one report can go to a file", escaped(path)));
    } else if (const int error = obstacle_to_writing(path)) {
      throw InputError(fmt::format("{}: cannot write: {}", escaped(path), std::strerror(error)));
    }
  }
  require_replaceable(reports.json, reports.json_kind);
  require_replaceable(reports.junit, FileKind::junit_report);
  require_replaceable(reports.html, FileKind::html_report);
}

void Console::print(std::string_view text) const {
  if (to_error_) return print_to_error(text);
  // The reports and the exit status still matter.
  try {
    write_file("-", text);
  } catch (const OutputClosed&) {
    return;
  }
}

TerminalStyle Console::style(bool verbose) const {
  const bool terminal = isatty(to_error_ ? STDERR_FILENO : STDOUT_FILENO) != 0;
  return {.colour = terminal && std::getenv("NO_COLOR") == nullptr, .every_failure = verbose};
}

void complain(std::string_view message) {
  print_to_error("hpackcheck: " + std::string(message) + "\n");
}

void write_reports(const Run& run, const ReportPaths& paths) {
  if (!paths.json.empty()) write_output(paths.json, paths.json_kind, json_report(run));
  if (!paths.junit.empty()) write_output(paths.junit, FileKind::junit_report, junit_report(run));
  if (!paths.html.empty()) write_output(paths.html, FileKind::html_report, html_report(run));
}

const std::string& program_name() { return stored_program_name(); }

void set_program_name(std::string_view name) { stored_program_name() = shell_quoted(name); }

}  // namespace hpackcheck
