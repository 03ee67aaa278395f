// Counts what the test program takes from operator new.
#pragma once

#include <cstddef>

namespace hpackcheck::codec::testing {

std::size_t allocation_count();
// Requested and not yet freed.
std::size_t heap_in_use();

}  // namespace hpackcheck::codec::testing
