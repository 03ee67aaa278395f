#pragma once

#include <array>

#include "codec/common/entry.hpp"
#include "codec/rfc7541/tables.hpp"

namespace hpackcheck::codec::qpack {

// Appendix A. Its first entry has index 0.
inline constexpr std::uint32_t kStaticEntries = 99;
extern const std::array<Entry, kStaticEntries> kStaticTable;

// Section 4.1.2.
using rfc7541::kHuffmanCode;

}  // namespace hpackcheck::codec::qpack
