// Octets handled a machine word at a time. Compilers turn each of these into an instruction or two.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace hpackcheck::codec {

constexpr std::uint8_t octet_of(char character) { return static_cast<std::uint8_t>(character); }

// In the machine's own order, at any alignment.
template <typename Word>
Word load(const char* source) {
  Word word;
  std::memcpy(&word, source, sizeof word);
  return word;
}

// Swaps between the machine's order and big-endian.
constexpr std::uint64_t big_endian(std::uint64_t word) {
  if constexpr (std::endian::native == std::endian::big) return word;
  word = (word & 0x00ff00ff00ff00ff) << 8 | (word >> 8 & 0x00ff00ff00ff00ff);
  word = (word & 0x0000ffff0000ffff) << 16 | (word >> 16 & 0x0000ffff0000ffff);
  return word << 32 | word >> 32;
}

inline std::uint64_t load_big_endian(const char* source) {
  return big_endian(load<std::uint64_t>(source));
}

inline void store_big_endian(char* target, std::uint64_t word) {
  word = big_endian(word);
  std::memcpy(target, &word, sizeof word);
}

}  // namespace hpackcheck::codec
