// What a QPACK encoder has written, in whichever form it was recorded.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "conformance/evidence/form.hpp"
#include "conformance/evidence/listener.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck {

// What browsers announce, where nobody has said.
inline constexpr std::uint64_t kUsualBlockedStreams = 100;

// Hands the flow over. Recordings start with the table at its maximum capacity and stories with
// it at 0, so Set Dynamic Table Capacity is supplied unless the encoder stream opens with one.
void play_recording(Flow flow, std::vector<Case> cases, Listener& listener);

// Pasted steps, after the inserts of the source. What neither it nor `stated` says is assumed.
void play_pasted_steps(std::vector<Case> cases, std::optional<StreamSettings> stated,
                       const Source& source, Listener& listener);

// Of a section that arrives after so many insertions. 0 if its prefix is invalid.
std::uint64_t required_insert_count(std::string_view section, const StreamSettings& settings,
                                    std::uint64_t insert_count);

// The places of a story's sections in order of stream id, which is the order of their lists.
std::vector<std::size_t> sections_by_stream(const Story& story);

}  // namespace hpackcheck
