// Writes the header-block of "Wire Format".
#pragma once

#include <optional>
#include <string>

#include "conformance/model/bohe09/text_code.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::model::bohe09 {

// Nothing if the wire has no way to say an instruction, or they take no group or too many.
// An ephemeral index or range is written with the third bit of its prefix set, which is an error.
std::optional<std::string> write_header_block(const Instructions& instructions,
                                              const TextCode& code);

}  // namespace hpackcheck::model::bohe09
