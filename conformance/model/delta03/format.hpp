// Header Delta-Compression, draft-rpeon-httpbis-header-compression-03.
#pragma once

#include <cstdint>
#include <memory>

#include "conformance/model/format.hpp"

namespace hpackcheck::model::delta03 {

const Format& format();

// The same format with another max_lru_entries (section 5). No more entries are ever held than
// there are indices to tell them apart.
std::unique_ptr<Format> format_with_entry_limit(std::uint32_t max_lru_entries);

// Appendix A prints one entry fewer than the examples need (docs/formats.md).
inline constexpr std::size_t kPrintedStaticEntries = 64;

// Appendices A to C.
Tables appendix_tables();

}  // namespace hpackcheck::model::delta03
