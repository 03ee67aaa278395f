#pragma once

#include <string>

#include "conformance/report/run.hpp"

namespace hpackcheck {

struct TerminalStyle {
  bool colour = false;
  bool every_failure = false;  // Each failing story too, and the findings that are known.
};

// The findings of each implementation, then its profile and its counts.
std::string terminal_report(const Run& run, const TerminalStyle& style);

// The same up to the counts, under a heading if the run has several implementations.
std::string show_findings(const Run& run, std::size_t implementation, const TerminalStyle& style);
std::string show_finding(const Reported& finding, const TerminalStyle& style);

}  // namespace hpackcheck
