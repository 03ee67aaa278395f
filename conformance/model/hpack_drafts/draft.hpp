// All that differs between the drafts, apart from their tables.
#pragma once

#include <cstdint>
#include <string_view>

#include "conformance/model/hpack/syntax.hpp"

namespace hpackcheck::model::hpack_drafts {

struct Draft {
  std::string_view name;
  std::string_view document;
  std::uint64_t first_index;            // Section 3.1.2.
  bool index_zero_clears_references;    // Section 3.1.4.
  bool splits_nul_values;               // Section 3.1.5.
  hpack::StaticEntries static_entries;  // Section 3.2.1.
  hpack::Strings strings;               // Section 4.1.2.
};

inline constexpr Draft kDraft05{
    .name = "hpack-05",
    .document = "draft-ietf-httpbis-header-compression-05",
    .first_index = 1,
    .index_zero_clears_references = true,
    .splits_nul_values = false,
    .static_entries = hpack::StaticEntries::copied,
    .strings = hpack::Strings::lenient_huffman,
};

// Section 3.2.1 copies a static entry, and sections 3.1.3 and 4.2 reference it in place. The first
// is followed here (docs/formats.md).
inline constexpr Draft kDraft04{
    .name = "hpack-04",
    .document = "draft-ietf-httpbis-header-compression-04",
    .first_index = 0,
    .index_zero_clears_references = false,
    .splits_nul_values = true,
    .static_entries = hpack::StaticEntries::copied,
    .strings = hpack::Strings::lenient_huffman,
};

inline constexpr Draft kDraft20131016{
    .name = "hpack-2013-10-16",
    .document = "HPACK editor's draft of 2013-10-16",
    .first_index = 0,
    .index_zero_clears_references = false,
    .splits_nul_values = true,
    .static_entries = hpack::StaticEntries::referenced,
    .strings = hpack::Strings::raw,
};

}  // namespace hpackcheck::model::hpack_drafts
