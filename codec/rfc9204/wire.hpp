// Section 4: how each instruction and representation opens. A comment names the flag, if there is
// one, that lies between the pattern and the integer (see Prefix::flagged).
#pragma once

#include <cstdint>

#include "codec/hpack/integer.hpp"
#include "hpackcheck/codec/qpack.hpp"

namespace hpackcheck::codec::qpack {

using hpack::Prefix;

inline constexpr Prefix kSetCapacity{0x20, 5};              // Section 4.3.1.
inline constexpr Prefix kInsertWithNameReference{0x80, 6};  // Section 4.3.2: T.
inline constexpr Prefix kInsertWithLiteralName{0x40, 5};    // Section 4.3.3: H.
inline constexpr Prefix kDuplicate{0x00, 5};                // Section 4.3.4.

inline constexpr Prefix kSectionAcknowledgment{0x80, 7};  // Section 4.4.1.
inline constexpr Prefix kStreamCancellation{0x40, 6};     // Section 4.4.2.
inline constexpr Prefix kInsertCountIncrement{0x00, 6};   // Section 4.4.3.

inline constexpr Prefix kRequiredInsertCount{0x00, 8};  // Section 4.5.1.1.
inline constexpr Prefix kDeltaBase{0x00, 7};            // Section 4.5.1.2: S.

inline constexpr Prefix kIndexedLine{0x80, 6};            // Section 4.5.2: T.
inline constexpr Prefix kPostBaseIndexedLine{0x10, 4};    // Section 4.5.3.
inline constexpr Prefix kLineWithNameReference{0x40, 4};  // Section 4.5.4: N and T.
inline constexpr Prefix kLineWithPostBaseName{0x00, 3};   // Section 4.5.5: N.
inline constexpr Prefix kLineWithLiteralName{0x20, 3};    // Section 4.5.6: N and H.

// Where N is not the only flag, it is the upper of two.
constexpr Prefix with_never_indexed(Prefix prefix, bool never_indexed) {
  return {static_cast<std::uint8_t>(prefix.pattern | (never_indexed ? 2U : 0U) << prefix.bits),
          prefix.bits};
}
constexpr bool has_never_indexed(Prefix prefix, std::uint8_t octet) {
  return (octet >> prefix.bits & 2) != 0;
}

// Section 3.2.1.
inline constexpr std::uint64_t kEntryOverhead = 32;

// Section 4.5.1.1.
constexpr std::uint64_t max_entries(const Settings& settings) {
  return settings.max_table_capacity / kEntryOverhead;
}

}  // namespace hpackcheck::codec::qpack
