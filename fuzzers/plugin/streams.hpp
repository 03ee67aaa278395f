// The contexts of a plug-in for a format with streams.
#pragma once

#include <memory>

#include "conformance/subject/subject.hpp"
#include "hpackcheck/qpack_plugin.h"

namespace hpackcheck {

// Null unless hpackcheck_qpack_plugin() has made it. They last as long as the program.
const hpackcheck_qpack_callbacks* qpack_callbacks_of(const hpackcheck_plugin& plugin);

std::unique_ptr<Endpoint> open_streams(const hpackcheck_qpack_callbacks& callbacks, Role role);

}  // namespace hpackcheck
