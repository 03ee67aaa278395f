#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "conformance/subject/subject.hpp"

namespace hpackcheck {

// Starts an adapter, and starts it again after each breakdown. Its name is made to differ from
// those taken. Throws InputError, now or then, if it does not answer `hello`.
std::unique_ptr<Subject> start_child(const std::string& command,
                                     std::optional<double> timeout_seconds,
                                     const std::vector<std::string>& names_taken = {});

}  // namespace hpackcheck
