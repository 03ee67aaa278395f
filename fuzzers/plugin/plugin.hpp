#pragma once

#include <memory>

#include "conformance/implementation/in_process.hpp"
#include "hpackcheck/plugin.h"

namespace hpackcheck {

// Someone else's codec, called in this process. Throws InputError if the callbacks make neither a
// decoder nor an encoder, or the format is unknown.
std::unique_ptr<InProcess> make_plugin(const hpackcheck_plugin& plugin);

}  // namespace hpackcheck
