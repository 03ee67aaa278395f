#include "fuzzers/traffic/collisions.hpp"

#include <algorithm>
#include <map>

#include "codec/common/matching.hpp"

namespace hpackcheck::traffic {
namespace {

using Pair = std::pair<std::string, std::string>;

constexpr std::size_t kWindow = 6;

// Different numbers below 2^30 give different text.
void spell(std::uint64_t number, char* window) {
  constexpr char kDigits[] = "abcdefghijklmnopqrstuvwxyz012345";
  number *= 0x9e3779b1;
  for (std::size_t at = 0; at < kWindow; ++at, number /= 32) window[at] = kDigits[number % 32];
}

// About 2^16 strings hold a pair. A hash that is one to one on the window is given up on.
Pair find_pair(std::size_t length, std::size_t start) {
  constexpr std::uint32_t kSlots = 1 << 18;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> seen(kSlots);
  Pair pair{std::string(length, 'c'), std::string(length, 'c')};
  for (std::uint32_t number = 1; number < 4 * kSlots; ++number) {
    spell(number, &pair.first[start]);
    const std::uint32_t hash = codec::hash_of(pair.first);
    const auto [its_hash, other] = std::exchange(seen[hash % kSlots], {hash, number});
    if (its_hash != hash || other == 0) continue;
    spell(other, &pair.second[start]);
    break;
  }
  return pair;
}

HeaderList find_impostors(const HeaderList& entries) {
  constexpr std::uint32_t kEnds = 0xffff01ff;
  constexpr std::size_t kWanted = 2;
  std::vector<std::uint32_t> names(1 << 16);
  std::vector<std::uint32_t> fields(1 << 16);
  for (const Field& entry : entries) {
    const codec::HashedField hashed(entry.name, entry.value);
    names[hashed.name_hash >> 16] = hashed.name_hash & kEnds;
    fields[hashed.hash >> 16] = hashed.hash & kEnds;
  }
  HeaderList by_name;
  HeaderList by_field;
  std::string text(kWindow, ' ');
  // Some encoders look a field up only if the table has its name.
  const std::string& known = entries.front().name;
  for (std::uint32_t number = 0;
       number < 1 << 23 && std::min(by_name.size(), by_field.size()) < kWanted; ++number) {
    spell(number, text.data());
    const std::uint32_t name_hash = codec::hash_of(text);
    if (names[name_hash >> 16] == (name_hash & kEnds)) by_name.push_back({text, "v"});
    const std::uint32_t hash = codec::HashedField(known, text).hash;
    if (fields[hash >> 16] == (hash & kEnds)) by_field.push_back({known, text});
  }
  by_name.insert(by_name.end(), by_field.begin(), by_field.end());
  return by_name;
}

}  // namespace

const Pair& draw_colliding_pair(Random& random) {
  constexpr std::size_t kLengths[] = {6, 7, 11, 16, 17, 24, 31, 33, 48, 63, 65, 100, 150};
  constexpr std::size_t kPlaces = 5;
  static std::map<std::pair<std::size_t, std::size_t>, Pair> found;
  const std::size_t length = random.pick(kLengths);
  const std::size_t start = (length - kWindow) * random.below(kPlaces) / (kPlaces - 1);
  Pair& pair = found[{length, start}];
  if (pair.first.empty()) pair = find_pair(length, start);
  return pair;
}

const HeaderList& static_impostors(const model::Format& format) {
  static std::map<std::string, HeaderList> found;
  const auto [place, is_new] = found.try_emplace(format.properties().name);
  if (is_new) place->second = find_impostors(format.tables().static_entries);
  return place->second;
}

}  // namespace hpackcheck::traffic
