#pragma once

#include <string>

#include "conformance/report/run.hpp"

namespace hpackcheck {

// docs/reports.md lists the keys.
std::string json_report(const Run& run);

}  // namespace hpackcheck
