#pragma once

#include <string>

#include "conformance/story/story.hpp"

namespace hpackcheck {

// The header lists and settings of a file, for an encoder. Any blocks and tables in it were another
// encoder's. With `http1`, each list opens with a request or status line. Throws InputError.
Story read_lists(const std::string& path, bool http1);

}  // namespace hpackcheck
