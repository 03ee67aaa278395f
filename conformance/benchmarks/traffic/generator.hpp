#pragma once

#include <vector>

#include "conformance/benchmarks/traffic/kinds.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::benchmarks {

// A story for each connection, the same on every machine.
std::vector<Story> generate_connections(const TrafficKind& kind);

}  // namespace hpackcheck::benchmarks
