// Where a command's words go.
#pragma once

#include <string>
#include <string_view>

#include "conformance/cli/command.hpp"
#include "conformance/cli/overwriting.hpp"
#include "conformance/report/run.hpp"
#include "conformance/report/terminal.hpp"

namespace hpackcheck {

// Empty for a report that is not wanted.
struct ReportPaths {
  std::string json{};
  std::string junit{};
  std::string html{};
  FileKind json_kind = FileKind::json_report;

  void declare(Arguments& arguments, bool with_html = true);
};

// Standard output, or standard error when a report is written to standard output.
class Console {
 public:
  // Throws InputError if a report, or the other file that the command is to write, has nowhere to
  // go: that is better heard before a long run than after it.
  explicit Console(const ReportPaths& reports, const std::string& other_file = "");

  void print(std::string_view text) const;
  TerminalStyle style(bool verbose) const;

 private:
  bool to_error_ = false;
};

// "hpackcheck: MESSAGE" on standard error.
void complain(std::string_view message);

void write_reports(const Run& run, const ReportPaths& paths);

// How this program was called, for commands that the user can paste.
const std::string& program_name();
void set_program_name(std::string_view name);

}  // namespace hpackcheck
