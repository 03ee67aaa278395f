// How encoders recognise a field. The time taken depends on lengths and on whole-string hashes,
// never on how much of a guess was right (RFC 7541, section 7.1).
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "codec/common/entry.hpp"
#include "codec/common/words.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec {

struct WordPair {
  std::uint64_t first = 0;
  std::uint64_t second = 0;
};

// Calls take(words) with `read(offset, Word{})` over a whole string, 16 octets at a time. Reads
// overlap, so that there are few kinds of length for a processor to guess between.
template <typename Read, typename Take>
[[gnu::always_inline]] inline void for_each_word_pair(std::size_t size, Read read, Take take) {
  const auto two_words_at = [&](std::size_t at) {
    return WordPair{read(at, std::uint64_t{}), read(at + 8, std::uint64_t{})};
  };
  if (size > 16) {
    for (std::size_t at = 0; at < size - 16; at += 16) take(two_words_at(at));
    take(two_words_at(size - 16));
  } else if (size >= 4) {
    const std::size_t inset = size / 8 * 4;
    const auto half = [&](std::size_t at) { return read(at, std::uint32_t{}); };
    take(WordPair{half(0) << 32 | half(inset), half(size - 4) << 32 | half(size - 4 - inset)});
  } else if (size > 0) {
    const auto octet = [&](std::size_t at) { return read(at, std::uint8_t{}); };
    take(WordPair{octet(0) << 16 | octet(size / 2) << 8 | octet(size - 1)});
  }
}

inline constexpr std::size_t kWideStep = 64;

// For at least kWideStep octets. Compilers make vector instructions of it.
[[gnu::noinline]] inline bool equal_in_wide_steps(const char* left, const char* right,
                                                  std::size_t size) {
  std::array<std::uint64_t, 2> differences{};
  const auto step = [&](std::size_t start) {
#pragma GCC unroll 8
    for (std::size_t word = 0; word < kWideStep / 8; ++word) {
      const std::size_t at = start + 8 * word;
      differences[word % 2] |= load<std::uint64_t>(left + at) ^ load<std::uint64_t>(right + at);
    }
  };
  for (std::size_t start = 0; start < size - kWideStep; start += kWideStep) step(start);
  step(size - kWideStep);
  return (differences[0] | differences[1]) == 0;
}

[[gnu::always_inline]] inline bool equal_in_constant_time(std::string_view left,
                                                          std::string_view right) {
  if (left.size() != right.size()) return false;
  const std::size_t size = left.size();
  const auto difference = [&]<typename Word>(std::size_t at, Word) -> std::uint64_t {
    return load<Word>(left.data() + at) ^ load<Word>(right.data() + at);
  };
  const auto word = [&](std::size_t at) { return difference(at, std::uint64_t{}); };
  const auto half = [&](std::size_t at) { return difference(at, std::uint32_t{}); };
  const auto octet = [&](std::size_t at) { return difference(at, std::uint8_t{}); };
  if (size >= 4 && size <= 16) {
    const std::size_t inset = size / 8 * 4;
    return (half(0) | half(inset) | half(size - 4 - inset) | half(size - 4)) == 0;
  }
  if (size < 4) return size == 0 || (octet(0) | octet(size / 2) | octet(size - 1)) == 0;
  if (size >= kWideStep) return equal_in_wide_steps(left.data(), right.data(), size);
  std::uint64_t ends = word(0) | word(8) | word(size - 16) | word(size - 8);
  if (size > 32) ends |= word(16) | word(24) | word(size - 32) | word(size - 24);
  return ends == 0;
}

// Not secret and not strong: whoever uses it bounds the work that collisions can cause.
[[gnu::always_inline]] inline std::uint32_t hash_of(std::string_view octets) {
  constexpr std::uint64_t kOdd = 0x9e3779b97f4a7c15;
  constexpr std::uint64_t kOtherOdd = 0xc2b2ae3d27d4eb4f;
  std::uint64_t state = octets.size() * kOtherOdd;
  for_each_word_pair(
      octets.size(),
      [&]<typename Word>(std::size_t at, Word) -> std::uint64_t {
        return load<Word>(octets.data() + at);
      },
      [&](WordPair words) {
        state = std::rotl((state ^ words.first) * kOdd, 29) + words.second * kOtherOdd;
      });
  return static_cast<std::uint32_t>((state ^ state >> 32) * kOdd >> 32);
}

// A field with the hashes by which it is looked up.
struct HashedField {
  [[gnu::always_inline]] HashedField(std::string_view field_name, std::string_view field_value)
      : HashedField(field_name, field_value, hash_of(field_name)) {}
  // For a name that is known by some other number.
  [[gnu::always_inline]] HashedField(std::string_view field_name, std::string_view field_value,
                                     std::uint32_t hash_of_name)
      : name(field_name),
        value(field_value),
        name_hash(hash_of_name),
        hash(hash_of(field_value) + 3 * name_hash) {}

  std::string_view name;
  std::string_view value;
  std::uint32_t name_hash;
  std::uint32_t hash;
};

[[gnu::always_inline]] inline bool same_name(const Entry& entry, const HashedField& field) {
  return equal_in_constant_time(entry.name, field.name);
}

[[gnu::always_inline]] inline bool same_field(const Entry& entry, const HashedField& field) {
  return same_name(entry, field) && equal_in_constant_time(entry.value, field.value);
}

// For an entry that is only a guess, and mostly fails by a length or by its value.
[[gnu::always_inline]] inline bool holds(const Entry& entry, const Field& field) {
  return entry.name.size() == field.name.size() &&
         equal_in_constant_time(entry.value, field.value) &&
         equal_in_constant_time(entry.name, field.name);
}

}  // namespace hpackcheck::codec
