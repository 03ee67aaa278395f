// Reads the header-block of "Wire Format".
#pragma once

#include <string_view>

#include "conformance/model/bohe09/text_code.hpp"
#include "conformance/model/outcome.hpp"

namespace hpackcheck::model::bohe09 {

ParsedBlock parse_header_block(std::string_view wire, const TextCode& code, const Limits& limits,
                               bool annotate);

}  // namespace hpackcheck::model::bohe09
