// Worked examples of prefix integers: a figure of bits under a title such as "Encoding 1337".
#pragma once

#include "conformance/spec/source.hpp"

namespace hpackcheck::spec {

// Returns how many there are.
std::size_t check_integer_figures(const Lines& lines, Findings& findings);

}  // namespace hpackcheck::spec
