// The fewest octets in which RFC 7541 can carry a connection's lists lie between these two.
#pragma once

#include <cstddef>

#include "conformance/story/story.hpp"

namespace hpackcheck::benchmarks {

// No encoder writes less: each field is at its cheapest, as if nothing were ever evicted.
std::size_t size_bound(const Story& story);

// What our encoder writes when one who knows the lists to come tells it which fields to store.
// The choice is made for a table of 4,096 octets.
std::size_t size_with_foresight(const Story& story);

}  // namespace hpackcheck::benchmarks
