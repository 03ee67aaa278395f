// Stored Header Encoding, draft-snell-httpbis-bohe-09.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::bohe09 {

const Format& format();

// The static cache and the Huffman tables.
Tables appendix_tables();

}  // namespace hpackcheck::model::bohe09
