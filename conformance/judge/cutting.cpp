#include "conformance/judge/cutting.hpp"

#include <algorithm>

namespace hpackcheck {
namespace {

std::vector<std::size_t> cuts_every(std::size_t stride, std::size_t size) {
  std::vector<std::size_t> cuts;
  for (std::size_t cut = stride; cut < size; cut += stride) cuts.push_back(cut);
  return cuts;
}

// Keeps cuts at even intervals.
std::vector<std::size_t> thinned(const std::vector<std::size_t>& cuts, std::size_t most) {
  if (cuts.size() <= most) return cuts;
  std::vector<std::size_t> kept;
  const std::size_t stride = 1 + cuts.size() / (most + 1);
  for (std::size_t at = 0; at < cuts.size(); at += stride) kept.push_back(cuts[at]);
  return kept;
}

// Some of the fragments are empty.
std::vector<std::size_t> random_cuts(Random& random, std::size_t size) {
  std::vector<std::size_t> cuts(1 + random.below(std::min<std::size_t>(size / 4 + 2, 16)));
  for (std::size_t& cut : cuts) cut = random.below(size + 1);
  std::sort(cuts.begin(), cuts.end());
  return cuts;
}

}  // namespace

std::vector<Cutting> cuttings_for(const Story& story, const Traits& traits, bool every_cutting) {
  if (traits.whole_blocks) return {Cutting::whole};
  if (!every_cutting) return {Cutting::as_written};
  const bool has_cuts = std::any_of(story.cases.begin(), story.cases.end(),
                                    [](const Case& each) { return !each.cuts.empty(); });
  // For a peer each way is a new connection, and only a few frames may carry a block.
  if (traits.peer) return {Cutting::whole, has_cuts ? Cutting::as_written : Cutting::random};
  std::vector<Cutting> cuttings{Cutting::whole, Cutting::octet_by_octet, Cutting::random};
  if (has_cuts) cuttings.insert(cuttings.begin() + 1, Cutting::as_written);
  return cuttings;
}

std::vector<std::size_t> cuts_of(const Case& each, Cutting cutting, const Traits& traits,
                                 Random& random) {
  const std::size_t size = each.wire->size();
  if (cutting == Cutting::as_written) return thinned(each.cuts, traits.most_fragments);
  if (cutting == Cutting::random) return thinned(random_cuts(random, size), traits.most_fragments);
  if (cutting == Cutting::whole) return {};
  return cuts_every(1 + size / traits.most_fragments, size);
}

}  // namespace hpackcheck
