#pragma once

#include <cstdint>

#include "conformance/judge/cutting.hpp"
#include "conformance/judge/oracle.hpp"
#include "conformance/judge/profile/profile.hpp"
#include "conformance/judge/result.hpp"

namespace hpackcheck {

// Puts the story's blocks to a decoder and judges its answers by docs/verdicts.md.
Result try_decoder(const Story& story, const Examinee& examinee, Oracle& oracle, Cutting cutting,
                   std::uint64_t seed);

}  // namespace hpackcheck
