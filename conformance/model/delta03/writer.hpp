// Writes the header-block of section 6.
#pragma once

#include <optional>
#include <string>

#include "conformance/model/delta03/string_code.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::model::delta03 {

// Section 10, SerializeInstructions, but in the order given. The first instruction, and no other,
// must select a group. Nothing if the wire has no way to say one of them.
std::optional<std::string> serialize_instructions(const Instructions& instructions,
                                                  const StringCode& code);

}  // namespace hpackcheck::model::delta03
