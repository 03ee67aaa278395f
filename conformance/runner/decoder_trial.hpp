#pragma once

#include <cstdint>

#include "conformance/runner/oracle.hpp"
#include "conformance/runner/result.hpp"

namespace hpackcheck {

enum class Cutting : std::uint8_t { whole, as_written, octet_by_octet, random };

// Puts the story's blocks to a decoder and judges its answers by docs/verdicts.md.
Result try_decoder(const Story& story, const model::Format& format, Implementation& implementation,
                   Oracle& oracle, Cutting cutting, std::uint64_t seed);

}  // namespace hpackcheck
