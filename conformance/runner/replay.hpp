#pragma once

#include <cstdint>

#include "conformance/implementation/implementation.hpp"
#include "conformance/model/format.hpp"
#include "conformance/runner/result.hpp"

namespace hpackcheck {

struct ReplayOptions {
  // Decode each block whole, octet by octet and in random fragments, as well as by its `cuts`.
  bool every_cutting = true;
  std::uint64_t seed = 0;  // Of the random fragments.
};

// Puts all of a story to an implementation, and stops at the first failure.
Result replay(const Story& story, const model::Format& format, Implementation& implementation,
              const ReplayOptions& options = {});

}  // namespace hpackcheck
