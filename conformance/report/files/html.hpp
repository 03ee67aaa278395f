#pragma once

#include <string>

#include "conformance/report/run.hpp"

namespace hpackcheck {

// One page with no script and no outside resource. Its size follows the number of findings, up to
// a limit, and not the number of stories.
std::string html_report(const Run& run);

}  // namespace hpackcheck
