#pragma once

#include <memory>
#include <vector>

#include "conformance/commands/commands.hpp"
#include "conformance/implementation/implementation.hpp"

namespace hpackcheck {

// Starts the implementations. No two have the same name.
std::vector<std::unique_ptr<Implementation>> start_subjects(const Subjects& subjects);
// For the commands that take only one.
std::unique_ptr<Implementation> start_subject(const Subjects& subjects);
// Returns false, having said why, if one of them could not be started again after a breakdown.
bool all_lasted(const std::vector<std::unique_ptr<Implementation>>& subjects);

}  // namespace hpackcheck
