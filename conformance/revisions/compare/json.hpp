// docs/specifications.md lists the keys.
#pragma once

#include <cstdint>
#include <string>

#include "conformance/revisions/compare/revision.hpp"

namespace hpackcheck::compare {

inline constexpr std::uint64_t kBaselineVersion = 1;

// The facts alone, without any wording that a later release may rephrase.
std::string write_baseline(const Revision& revision);
// A baseline with that wording added.
std::string json_report(const Revision& revision);

}  // namespace hpackcheck::compare
