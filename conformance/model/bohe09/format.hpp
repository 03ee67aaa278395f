// Stored Header Encoding, draft-snell-httpbis-bohe-09.
#pragma once

#include "conformance/model/format.hpp"

namespace hpackcheck::model::bohe09 {

const Format& format();

}  // namespace hpackcheck::model::bohe09
