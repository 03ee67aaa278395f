// Strings that our encoders' hash cannot tell apart. Chance would take billions of look-ups to show
// a hash that is trusted, or the comparison behind it to be wrong.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::traffic {

// Two tokens of one length and one hash, which differ only within a few neighbouring octets.
const std::pair<std::string, std::string>& draw_colliding_pair(Random& random);

// Fields that are not in the static table, but whose hash or whose name's hash agrees with that of
// an entry in the bits at both ends, from which a slot and a tag are taken.
const HeaderList& static_impostors(const model::Format& format);

}  // namespace hpackcheck::traffic
