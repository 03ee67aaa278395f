// The document's sections have no numbers, so they are cited by topic.
#pragma once

namespace hpackcheck::model::bohe09::topic {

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

}  // namespace hpackcheck::model::bohe09::topic
