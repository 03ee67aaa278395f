#pragma once

#include <cstdint>

#include "conformance/judge/oracle.hpp"
#include "conformance/judge/profile/profile.hpp"
#include "conformance/judge/result.hpp"

namespace hpackcheck {

enum class Cutting : std::uint8_t { whole, as_written, octet_by_octet, random };

// Puts the story's blocks to a decoder and judges its answers by docs/verdicts.md.
Result try_decoder(const Story& story, const Examinee& examinee, Oracle& oracle, Cutting cutting,
                   std::uint64_t seed);

}  // namespace hpackcheck
