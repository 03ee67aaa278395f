// What is done to a block once it has been written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "conformance/generate/random.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck::generate {

// Where to cut the block into fragments.
std::vector<std::size_t> draw_cuts(const model::Format& format, Context context,
                                   std::string_view wire, Random& random);

// Changes, adds or removes a few octets.
void damage(std::string& wire, Random& random);

}  // namespace hpackcheck::generate
