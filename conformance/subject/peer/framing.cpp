#include "conformance/subject/peer/framing.hpp"

#include <algorithm>

namespace hpackcheck {

std::vector<std::size_t> Framing::fit(std::vector<std::size_t> cuts, std::size_t size) const {
  if (!takes_empty_frames) {
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    std::erase_if(cuts, [size](std::size_t cut) { return cut == 0 || cut == size; });
  }
  const std::size_t forced = size / http2::kDefaultFrameSize;
  cuts.resize(std::min(cuts.size(), most_continuations - std::min(most_continuations, forced)));
  return cuts;
}

// The blocks are cut only between fields, so that a fault in resuming one is not taken for a cap.
Framing measure_framing(const HeaderList& opening,
                        const std::function<bool(const Request&)>& takes) {
  const std::string start = block_outside_table(opening);
  const std::string field = block_outside_table({{"x", "v"}});
  const auto takes_continuations = [&](std::size_t count) {
    std::string wire = start;
    std::vector<std::size_t> cuts;
    for (; cuts.size() < count; wire += field) cuts.push_back(wire.size());
    return takes({.kind = Request::Kind::decode, .wire = wire, .cuts = cuts});
  };

  Framing framing;
  if (!takes_continuations(Framing::kMostTried)) {
    // A peer that takes none has no cap but a fault, which the stories will show.
    std::size_t& good = framing.most_continuations = 1;
    for (std::size_t bad = Framing::kMostTried; bad - good > 1;) {
      const std::size_t middle = (good + bad) / 2;
      (takes_continuations(middle) ? good : bad) = middle;
    }
  }
  const std::string wire = start + field;
  const auto takes_empty_frames_at = [&](std::size_t place) {
    return takes({.kind = Request::Kind::decode,
                  .wire = wire,
                  .cuts = std::vector(framing.most_continuations, place)});
  };
  framing.takes_empty_frames = takes_empty_frames_at(0) && takes_empty_frames_at(start.size()) &&
                               takes_empty_frames_at(wire.size());
  return framing;
}

}  // namespace hpackcheck
