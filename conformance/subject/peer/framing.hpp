#pragma once

#include <functional>
#include <vector>

#include "conformance/subject/subject.hpp"

namespace hpackcheck {

// Which CONTINUATION frames a peer takes. It may guard against floods (RFC 9113, section 10.5).
struct Framing {
  static constexpr std::size_t kMostTried = 64;

  std::size_t most_continuations = kMostTried;  // In one block.
  bool takes_empty_frames = true;

  // The cuts of a block of that size, less those that it would not take.
  std::vector<std::size_t> fit(std::vector<std::size_t> cuts, std::size_t size) const;
};

// `takes` puts a block to a new connection, just as it is cut.
Framing measure_framing(const HeaderList& opening,
                        const std::function<bool(const Request&)>& takes);

}  // namespace hpackcheck
