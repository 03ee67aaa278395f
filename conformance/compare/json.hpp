// docs/compare.md lists the keys.
#pragma once

#include <string>

#include "conformance/compare/revision.hpp"

namespace hpackcheck::compare {

// The facts alone, without any wording that a later release may rephrase.
std::string write_baseline(const Revision& revision);
// A baseline with that wording added.
std::string json_report(const Revision& revision);

}  // namespace hpackcheck::compare
