#pragma once

#include <array>

#include "codec/bohe09/text.hpp"
#include "codec/common/entry.hpp"

namespace hpackcheck::codec::bohe09 {

// The static entries that have a name. All are text, and a NIL value is empty.
inline constexpr unsigned kFirstStaticIndex = 0x80;
inline constexpr unsigned kStaticEntries = 72;
extern const std::array<Entry, kStaticEntries> kStaticCache;

// The draft prints a table for requests and one for responses. They are equal.
extern const TextCode kTextCode;

}  // namespace hpackcheck::codec::bohe09
