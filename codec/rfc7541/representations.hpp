// Section 6: how each representation opens.
#pragma once

#include "codec/hpack/integer.hpp"

namespace hpackcheck::codec::rfc7541 {

inline constexpr hpack::Prefix kIndexedField{0x80, 7};            // Section 6.1.
inline constexpr hpack::Prefix kLiteralWithIndexing{0x40, 6};     // Section 6.2.1.
inline constexpr hpack::Prefix kLiteralWithoutIndexing{0x00, 4};  // Section 6.2.2.
inline constexpr hpack::Prefix kLiteralNeverIndexed{0x10, 4};     // Section 6.2.3.
inline constexpr hpack::Prefix kSizeUpdate{0x20, 5};              // Section 6.3.

}  // namespace hpackcheck::codec::rfc7541
