// The checks for the document of a format with streams.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/revisions/spec/check/checks.hpp"
#include "conformance/revisions/spec/read/exchanges.hpp"

namespace hpackcheck::spec {

// The figure of bits under each heading that names an instruction. Returns how many there are.
std::size_t check_diagrams(const Lines& lines, Findings& findings);

// The worked examples of RFC 9204, sections 4.5.1.1 and 4.5.1.2. Returns how many there are.
std::size_t check_worked_prefixes(const Outline& outline, Findings& findings);

// One pass of the model over the exchanges, which takes their octets as right.
struct Playback {
  std::vector<Findings> findings{};  // For each exchange.
  std::size_t misfit = 0;            // 0 if all hold.
  StreamSettings settings{};
};

// `maximum` is SETTINGS_QPACK_MAX_TABLE_CAPACITY; by default, the largest capacity that is set.
Playback play_back(const std::vector<Exchange>& exchanges, const model::Format& format,
                   std::optional<std::uint64_t> maximum);

// The same, but where other octets or another stream fit the rest better, those are blamed.
Replay replay_exchanges(const std::vector<Exchange>& exchanges, const Outline& outline,
                        const model::Format& format);

// The exchanges as printed and, if a stream is cancelled, as they may have reached the decoder.
std::vector<Story> stories_of(const std::vector<Exchange>& exchanges, const model::Format& format,
                              const StreamSettings& settings);

}  // namespace hpackcheck::spec
