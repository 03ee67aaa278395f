// Reads the header-block of section 6.
#pragma once

#include <string_view>

#include "conformance/model/delta03/string_code.hpp"
#include "conformance/model/outcome.hpp"

namespace hpackcheck::model::delta03 {

ParsedBlock parse_header_block(std::string_view wire, const StringCode& code, const Limits& limits,
                               bool annotate);

}  // namespace hpackcheck::model::delta03
