#pragma once

#include <string>

#include "conformance/report/run.hpp"

namespace hpackcheck {

// A testsuite for each implementation and format. Known failures count as skipped.
std::string junit_report(const Run& run);

}  // namespace hpackcheck
