#include "conformance/commands/output.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "conformance/report/json.hpp"
#include "conformance/story/files.hpp"
#include "conformance/story/input_error.hpp"
#include "conformance/story/text.hpp"

namespace hpackcheck {
namespace {

std::string& stored_program_name() {
  static std::string name = "hpackcheck";
  return name;
}

void print_to_error(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace

Console::Console(const ReportPaths& reports) {
  const int count = (reports.json == "-") + (reports.junit == "-") + (reports.html == "-");
  if (count > 1) throw InputError("only one report can go to standard output");
  to_error_ = count > 0;
}

void Console::print(std::string_view text) const {
  if (to_error_) return print_to_error(text);
  write_file("-", text);
}

TerminalStyle Console::style(bool verbose) const {
  const bool terminal = isatty(to_error_ ? STDERR_FILENO : STDOUT_FILENO) != 0;
  return {.colour = terminal && std::getenv("NO_COLOR") == nullptr, .every_failure = verbose};
}

void complain(std::string_view message) {
  print_to_error("hpackcheck: " + std::string(message) + "\n");
}

void write_reports(const Run& run, const ReportPaths& paths) {
  if (!paths.json.empty()) write_file(paths.json, json_report(run));
}

const std::string& program_name() { return stored_program_name(); }

void set_program_name(std::string_view name) { stored_program_name() = shell_quoted(name); }

}  // namespace hpackcheck
