#include "conformance/revisions/spec/check/alignment.hpp"

#include <algorithm>

namespace hpackcheck::spec {

std::vector<Pairing> align_in_order(std::size_t printed, std::size_t actual, const RowTest& equal) {
  // cost[p][a]: the fewest edits that make the rows from p on into those from a on.
  std::vector cost(printed + 1, std::vector<unsigned>(actual + 1));
  const auto paired = [&](std::size_t p, std::size_t a) {
    return cost[p + 1][a + 1] + (equal(p, a) ? 0 : 1);
  };
  for (std::size_t p = printed + 1; p-- > 0;) {
    for (std::size_t a = actual + 1; a-- > 0;) {
      cost[p][a] = p == printed || a == actual
                       ? static_cast<unsigned>(printed - p + actual - a)
                       : std::min({paired(p, a), cost[p + 1][a] + 1, cost[p][a + 1] + 1});
    }
  }
  std::vector<Pairing> pairings;
  for (std::size_t p = 0, a = 0; p < printed || a < actual;) {
    Pairing& pairing = pairings.emplace_back(Pairing{.place = p});
    if (p < printed && a < actual && cost[p][a] == paired(p, a)) {
      pairing.equal = equal(p, a);
      pairing.printed = p++;
      pairing.actual = a++;
    } else if (p < printed && cost[p][a] == cost[p + 1][a] + 1) {
      pairing.printed = p++;
    } else {
      pairing.actual = a++;
    }
  }
  return pairings;
}

std::vector<Pairing> align_as_sets(std::size_t printed, std::size_t actual, const RowTest& equal,
                                   const RowTest& alike) {
  std::vector<Pairing> pairings;
  for (std::size_t p = 0; p < printed; ++p) pairings.push_back({.printed = p, .place = p});
  std::vector<bool> taken(actual);
  const RowTest any = [](std::size_t, std::size_t) { return true; };
  for (const RowTest* test : {&equal, &alike, &any}) {
    for (std::size_t p = 0; p < printed; ++p) {
      for (std::size_t a = 0; a < actual && !pairings[p].actual; ++a) {
        if (taken[a] || !(*test)(p, a)) continue;
        taken[a] = true;
        pairings[p].actual = a;
        pairings[p].equal = test == &equal;
      }
    }
  }
  for (std::size_t a = 0; a < actual; ++a) {
    if (!taken[a]) pairings.push_back({.actual = a});
  }
  return pairings;
}

}  // namespace hpackcheck::spec
