#pragma once

#include <string>
#include <vector>

#include "conformance/benchmarks/workload.hpp"

namespace hpackcheck::benchmarks {

// Sizes and speeds beside each nghttp2, with a row for each direction of each input.
std::string table_of(const std::vector<Traffic>& inputs);

}  // namespace hpackcheck::benchmarks
