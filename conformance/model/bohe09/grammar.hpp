// The document's own words: its topics, and the terminals of "Wire Format".
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "conformance/story/instruction.hpp"

namespace hpackcheck::model::bohe09 {

// The document's sections have no numbers, so they are cited by topic.
namespace topic {
inline constexpr const char* kCache = "Compression State";
inline constexpr const char* kStaticCache = "Static Cache";
inline constexpr const char* kSerialization = "Header Serialization";
inline constexpr const char* kWireFormat = "Wire Format";
inline constexpr const char* kIndexGroup = "Index Header Group";
inline constexpr const char* kRangeGroup = "Index Range Header Group";
inline constexpr const char* kClonedGroup = "Cloned Index Header Group";
inline constexpr const char* kLiteralGroup = "Literal Header Group";
inline constexpr const char* kValues = "Header Values";
inline constexpr const char* kUvarint = "Unsigned Variable Length Integers";
inline constexpr const char* kHuffman = "Huffman Coding";
}  // namespace topic

// Every count is sent as one less than it is, so none can be zero.
inline constexpr std::size_t kMostGroups = 256;
inline constexpr std::size_t kMostInstances = 32;  // Of a group, and of a value.

inline constexpr std::size_t kLongestName = 255;
inline constexpr std::size_t kLongestUvarint = 10;

enum class GroupType : unsigned { index, index_range, cloned_index, literal };

// By their two-bit identifiers.
inline constexpr std::array<ValueType, 4> kValueTypes = {ValueType::text, ValueType::number,
                                                         ValueType::timestamp, ValueType::binary};

// The Header Group Prefix and the Value Prefix have the same layout.
struct Prefix {
  unsigned type = 0;
  bool flag = false;  // Ephemeral in a cloned or literal group; reserved elsewhere.
  std::size_t instances = 1;

  static Prefix from_octet(unsigned octet) {
    return {octet >> 6U, (octet & 0x20U) != 0, (octet & 0x1fU) + 1};
  }
  char octet() const {
    return static_cast<char>(type << 6U | (flag ? 0x20U : 0U) | (instances - 1));
  }

  // Whether an instance that would open the group `next` can go in this one instead.
  bool has_room_for(const Prefix& next) const {
    return type == next.type && flag == next.flag && instances < kMostInstances;
  }
};

inline bool is_namechar(char octet) {
  constexpr std::string_view kMarks = ":!#$%&'*+-.^_`|~";
  return (octet >= 'a' && octet <= 'z') || (octet >= '0' && octet <= '9') ||
         kMarks.find(octet) != std::string_view::npos;
}

inline ValueType value_type(const Instruction& literal) {
  return literal.type == ValueType::unstated ? ValueType::text : literal.type;
}

inline bool is_uvarint_type(ValueType type) {
  return type == ValueType::number || type == ValueType::timestamp;
}

}  // namespace hpackcheck::model::bohe09
