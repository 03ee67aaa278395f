#pragma once

#include <array>

#include "codec/common/entry.hpp"
#include "codec/hpack/huffman.hpp"
#include "codec/rfc7541/static_search.hpp"

namespace hpackcheck::codec::rfc7541 {

// Appendix A. Its first entry has index 1.
inline constexpr std::uint32_t kStaticEntries = 61;
extern const std::array<Entry, kStaticEntries> kStaticTable;
extern const StaticSearch kStaticSearch;

// Section 2.3.3: the index of the newest dynamic entry.
inline constexpr std::uint32_t kFirstDynamicIndex = kStaticEntries + 1;

// Appendix B.
extern const hpack::HuffmanCode kHuffmanCode;

}  // namespace hpackcheck::codec::rfc7541
