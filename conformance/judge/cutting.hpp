// The ways in which a wire is cut into fragments.
#pragma once

#include <cstdint>
#include <vector>

#include "conformance/subject/subject.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck {

enum class Cutting : std::uint8_t { whole, as_written, octet_by_octet, random };

// Those that can show something of this subject: all of them, or only one.
std::vector<Cutting> cuttings_for(const Story& story, const Traits& traits, bool every_cutting);
// The case has a wire.
std::vector<std::size_t> cuts_of(const Case& each, Cutting cutting, const Traits& traits,
                                 Random& random);

}  // namespace hpackcheck
