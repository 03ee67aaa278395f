// The static cache and the Huffman tables of draft-snell-httpbis-bohe-09.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::bohe09 {

Tables appendix_tables();

}  // namespace hpackcheck::model::bohe09
