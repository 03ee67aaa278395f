// Octets handled a machine word at a time. Compilers turn each of these into an instruction or two.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace hpackcheck::codec {

constexpr std::uint8_t octet_of(char character) { return static_cast<std::uint8_t>(character); }

// In the machine's own order, at any alignment.
template <typename Word>
Word load(const char* source) {
  Word word;
  std::memcpy(&word, source, sizeof word);
  return word;
}

// Returns the end of the copy. Most names and values are too short to repay a call of memcpy.
[[gnu::always_inline]] inline char* copy_octets(std::string_view source, char* target) {
  const std::size_t size = source.size();
  const auto copy = [&](std::size_t at, std::size_t count) {
    std::memcpy(target + at, source.data() + at, count);
  };
  if (size >= 4 && size <= 16) {
    const std::size_t inset = size / 8 * 4;
    copy(0, 4);
    copy(inset, 4);
    copy(size - 4 - inset, 4);
    copy(size - 4, 4);
  } else if (size > 16 && size <= 32) {
    copy(0, 16);
    copy(size - 16, 16);
  } else if (size > 0) {
    copy(0, size);
  }
  return target + size;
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
