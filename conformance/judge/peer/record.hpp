// What a failure of a peer shows beyond that of any subject.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/judge/result.hpp"

namespace hpackcheck {

// A peer's encoder is at work whatever the story tests. If a block that came with this answer is
// invalid, or is a response without a status, this is the failure.
std::optional<Failure> failure_of_own_blocks(const Transcript& transcript,
                                             const std::vector<Request>& requests,
                                             std::size_t answer, const PeerTraits& peer);

// The frames that went with the last few cases up to this one.
std::vector<http2::LoggedFrame> frames_up_to(std::size_t case_index, const Transcript& transcript,
                                             const std::vector<Request>& requests);

}  // namespace hpackcheck
