// How encoders recognise a field. The time taken depends on lengths and on whole-string hashes,
// never on how much of a guess was right (RFC 7541, section 7.1).
#pragma once

#include <cstdint>
#include <string_view>

#include "codec/common/words.hpp"

namespace hpackcheck::codec {

// A string of under eight octets as one word. Strings of one length get different words.
inline std::uint64_t pack_short(const char* octets, std::size_t size) {
  if (size >= 4) {
    return std::uint64_t{load<std::uint32_t>(octets)} << 32 |
           load<std::uint32_t>(octets + size - 4);
  }
  if (size == 0) return 0;
  return std::uint64_t{octet_of(octets[0])} << 16 | std::uint64_t{octet_of(octets[size / 2])} << 8 |
         octet_of(octets[size - 1]);
}

inline bool equal_in_constant_time(std::string_view left, std::string_view right) {
  const std::size_t size = left.size();
  if (size != right.size()) return false;
  if (size < 8) return pack_short(left.data(), size) == pack_short(right.data(), size);
  const auto differ_at = [&](std::size_t at) {
    return load<std::uint64_t>(left.data() + at) ^ load<std::uint64_t>(right.data() + at);
  };
  std::uint64_t difference = differ_at(size - 8);
  for (std::size_t at = 0; at < size - 8; at += 8) difference |= differ_at(at);
  return difference == 0;
}

// Not secret and not strong: whoever uses it bounds the work that collisions can cause.
inline std::uint32_t hash_of(std::string_view octets, std::uint32_t seed = 0) {
  constexpr std::uint64_t kOdd = 0x9e3779b97f4a7c15;
  const auto mix = [](std::uint64_t state, std::uint64_t word) {
    return (std::rotl(state, 29) ^ word) * kOdd;
  };
  const std::size_t size = octets.size();
  std::uint64_t state = std::uint64_t{seed} << 32 | static_cast<std::uint32_t>(size);
  if (size < 8) {
    state = mix(state * kOdd, pack_short(octets.data(), size));
  } else {
    state *= kOdd;
    for (std::size_t at = 0; at < size - 8; at += 8) {
      state = mix(state, load<std::uint64_t>(octets.data() + at));
    }
    state = mix(state, load<std::uint64_t>(octets.data() + size - 8));
  }
  return static_cast<std::uint32_t>((state ^ state >> 32) * kOdd >> 32);
}

// A field with the hashes by which it is looked up.
struct HashedField {
  HashedField(std::string_view field_name, std::string_view field_value)
      : name(field_name),
        value(field_value),
        name_hash(hash_of(field_name)),
        hash(hash_of(field_value, name_hash)) {}

  std::string_view name;
  std::string_view value;
  std::uint32_t name_hash;
  std::uint32_t hash;
};

}  // namespace hpackcheck::codec
