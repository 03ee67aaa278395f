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

}  // namespace hpackcheck::model::delta03
