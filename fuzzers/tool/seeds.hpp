#pragma once

#include <functional>
#include <string>

#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {

// Inputs for the target, made from the built-in suite and from generated stories. They are many:
// ci/seeds keeps those that add coverage.
void for_each_seed(const Target& target, const std::function<void(const std::string&)>& visit);

}  // namespace hpackcheck::fuzz
