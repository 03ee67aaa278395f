#pragma once

#include <memory>

#include "conformance/subject/in_process.hpp"
#include "hpackcheck/plugin.h"

namespace hpackcheck {

// Throws InputError if it is unknown.
const model::Format& format_of(const hpackcheck_plugin& plugin);
bool has_role(const hpackcheck_plugin& plugin, Role role);

// Someone else's codec, called in this process. Throws InputError if the callbacks make neither a
// decoder nor an encoder, or the format is unknown.
std::unique_ptr<InProcess> make_plugin(const hpackcheck_plugin& plugin);

}  // namespace hpackcheck
