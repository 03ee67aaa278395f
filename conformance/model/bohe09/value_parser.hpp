// Reads the value of "Header Values".
#pragma once

#include "conformance/model/bohe09/cursor.hpp"
#include "conformance/model/bohe09/text_code.hpp"
#include "conformance/story/instruction.hpp"

namespace hpackcheck::model::bohe09 {

// Fills in the literal's type, and its values or numbers.
bool read_value(Cursor& cursor, const TextCode& code, Instruction& literal);

}  // namespace hpackcheck::model::bohe09
