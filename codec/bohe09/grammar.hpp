// "Wire Format": the prefixes of groups and values, and the names.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "codec/common/words.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::codec::bohe09 {

inline constexpr std::size_t kMostGroups = 256;
// Of the items in a group, and of the instances in a value.
inline constexpr unsigned kLargestCount = 32;
inline constexpr std::size_t kLongestName = 255;

enum class GroupType : std::uint8_t { index, range, clone, literal };

constexpr bool carries_values(GroupType type) {
  return type == GroupType::clone || type == GroupType::literal;
}

// By their two bits.
inline constexpr std::array kValueTypes = {ValueType::text, ValueType::number, ValueType::timestamp,
                                           ValueType::binary};

constexpr unsigned bits_of(ValueType type) {
  return static_cast<unsigned>(std::ranges::find(kValueTypes, type) - kValueTypes.begin());
}

// The octet that opens a group or a value.
struct Prefix {
  unsigned type;
  bool flag;       // "Ephemeral" in a group that carries values, and reserved elsewhere.
  unsigned count;  // 1 to kLargestCount.

  static constexpr Prefix of(unsigned octet) {
    return {octet >> 6, (octet & 0x20) != 0, (octet & 0x1f) + 1};
  }
  constexpr char octet() const {
    return static_cast<char>(type << 6 | (flag ? 0x20 : 0) | (count - 1));
  }
};

inline bool is_namechar(char character) {
  static constexpr std::array<bool, 256> kIsNamechar = [] {
    constexpr std::string_view kNamechars = ":!#$%&'*+-.^_`|~0123456789abcdefghijklmnopqrstuvwxyz";
    std::array<bool, 256> table{};
    for (const char namechar : kNamechars) table[octet_of(namechar)] = true;
    return table;
  }();
  return kIsNamechar[octet_of(character)];
}

inline bool is_name(std::string_view name) {
  return !name.empty() && name.size() <= kLongestName &&
         std::ranges::all_of(name, [](char character) { return is_namechar(character); });
}

}  // namespace hpackcheck::codec::bohe09
