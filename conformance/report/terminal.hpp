#pragma once

#include <string>

#include "conformance/report/run.hpp"

namespace hpackcheck {

struct TerminalStyle {
  bool colour = false;
  bool every_failure = false;  // Rather than the smallest of each finding.
};

// The findings of each implementation, then its counts.
std::string terminal_report(const Run& run, const TerminalStyle& style);

// A failure under its headline.
std::string show_failure(const Record& record, const TerminalStyle& style,
                         const std::string& remark = "");

// "13,419"
std::string grouped(std::uint64_t number);
// "1 story", "13,419 stories"
std::string counted(std::uint64_t count, std::string_view one, std::string_view several);

}  // namespace hpackcheck
