// Numbers and strings.
#include <string_view>

#include "conformance/diff/mutate/edits.hpp"

namespace hpackcheck::mutation {
namespace {

// Separators, the ends of ranges of octets, and UTF-8 of every length.
constexpr std::string_view kPieces[] = {
    {"\0", 1},
    ";",
    "; ",
    " ",
    "A",
    "0",
    "9",
    ".001",
    "\x7f",
    "\x80",
    "\xff",
    "\n",
    "\xc2\x80",
    "\xe0\xa0\x80",
    "\xed\x9f\xbf",
    "\xf0\x90\x80\x80",
    "\xf4\x8f\xbf\xbf",
};

// Full prefixes, their neighbours, and the patterns that open instructions.
constexpr char kTellingOctets[] = {'\x00', '\x01', '\x0f', '\x10', '\x1f', '\x20',
                                   '\x3f', '\x40', '\x7e', '\x7f', '\x80', '\x81',
                                   '\xbe', '\xbf', '\xc0', '\xfe', '\xff'};

}  // namespace

std::uint64_t draw_number(Random& random, unsigned bits) {
  const std::uint64_t power = std::uint64_t{1} << random.below(bits);
  switch (random.below(4)) {
    case 0:
      return random.below(8);
    case 1:
      return random.below(300);
    case 2:
      return 2 * power - random.pick({0U, 1U, 1U, 2U});
    default:
      return power + random.below(power);
  }
}

std::uint32_t draw_size(Random& random) {
  return static_cast<std::uint32_t>(draw_number(random, random.one_in(4) ? 32 : 13));
}

std::uint32_t draw_count(Random& random) {
  if (!random.one_in(8)) return static_cast<std::uint32_t>(random.below(6));
  return static_cast<std::uint32_t>(draw_number(random, random.one_in(16) ? 14 : 8));
}

void edit_octets(std::string& octets, Random& random) {
  const std::size_t at = random.below(octets.size() + 1);
  const char octet =
      random.one_in(3) ? random.pick(kTellingOctets) : static_cast<char>(random.next());
  const bool at_end = at == octets.size();
  switch (random.below(at_end ? 4 : 10)) {
    case 0:
      octets.insert(at, 1, octet);
      break;
    case 1:
      octets.insert(at, random.pick(kPieces));
      break;
    case 2:
      octets.insert(at, draw_count(random), octet);
      break;
    case 3: {
      const char filler = random.one_in(2) ? 'a' : octet;
      octets.resize(draw_number(random, random.one_in(64) ? 16 : 7), filler);
      break;
    }
    case 4:
      octets.resize(at);
      break;
    case 5:
      octets.erase(at, random.between(1, 4));
      break;
    case 6:
      octets[at] = octet;
      break;
    case 7:
      octets[at] = static_cast<char>(octets[at] ^ 1 << random.below(8));
      break;
    default:
      octets[at] = static_cast<char>(octets[at] + random.pick({-1, 1}));
  }
}

}  // namespace hpackcheck::mutation
