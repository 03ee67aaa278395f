#include "conformance/generate/octets.hpp"

#include <algorithm>
#include <numeric>

namespace hpackcheck::generate {
namespace {

constexpr std::size_t kLongestShortBlock = 100;
constexpr std::size_t kMostCuts = 200;

// Random cuts in a long block would nearly all fall in its strings.
std::vector<std::size_t> cuts_in_elements(const model::ParsedBlock& block, Random& random) {
  std::vector<std::size_t> cuts;
  for (const model::Span& span : block.spans) {
    if (span.length == 0 || random.below(block.spans.size()) >= kMostCuts / 2) continue;
    if (random.one_in(2)) cuts.push_back(span.offset);
    if (span.length > 1) cuts.push_back(span.offset + random.between(1, span.length - 1));
  }
  return cuts;
}

// Full prefixes, their neighbours, and the patterns that open instructions.
char telling_octet(Random& random) {
  if (random.one_in(3)) return static_cast<char>(random.below(256));
  return random.pick({'\x00', '\x01', '\x0f', '\x10', '\x1f', '\x20', '\x3f', '\x40', '\x7e',
                      '\x7f', '\x80', '\x81', '\xbe', '\xbf', '\xc0', '\xfe', '\xff'});
}

}  // namespace

std::vector<std::size_t> draw_cuts(const model::Format& format, Context context,
                                   std::string_view wire, Random& random) {
  std::vector<std::size_t> cuts;
  if (wire.size() > kLongestShortBlock && random.one_in(3)) {
    cuts = cuts_in_elements(format.parse(wire, context, {}, true), random);
  } else if (wire.size() > 1 && wire.size() <= kLongestShortBlock && random.one_in(4)) {
    cuts.resize(wire.size() - 1);
    std::iota(cuts.begin(), cuts.end(), 1);
  } else {
    // Some of these fragments are empty.
    cuts.resize(random.between(1, 4));
    for (std::size_t& cut : cuts) cut = random.below(wire.size() + 1);
  }
  std::sort(cuts.begin(), cuts.end());
  return cuts;
}

void damage(std::string& wire, Random& random) {
  do {
    const std::size_t place = random.below(wire.size() + 1);
    const std::size_t length = random.between(1, 4);
    switch (place == wire.size() ? 0 : random.below(8)) {
      case 0:
        wire.insert(place, random.one_in(4) ? length : 1, static_cast<char>(0x80));
        wire[place] = telling_octet(random);
        break;
      case 1:
        wire.erase(place, length);
        break;
      case 2:
        wire.resize(place);
        break;
      case 3:
        wire.insert(random.below(wire.size()), wire.substr(place, length));
        break;
      case 4:
        wire[place] = telling_octet(random);
        break;
      case 5:
        wire[place] = static_cast<char>(wire[place] + random.pick({-1, 1}));
        break;
      default:
        wire[place] = static_cast<char>(wire[place] ^ (1 << random.below(8)));
    }
  } while (random.one_in(4));
}

}  // namespace hpackcheck::generate
