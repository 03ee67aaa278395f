// String literal representation (RFC 7541, section 5.2).
#pragma once

#include <optional>
#include <string>

#include "conformance/model/cursor.hpp"
#include "conformance/model/hpack/syntax.hpp"

namespace hpackcheck::model::hpack {

// `role` is "name" or "value".
std::optional<Text> read_string(Cursor& cursor, Strings kind, const char* role);
// False if the code lacks one of the octets, or the length cannot be written.
bool write_string(const Text& text, Strings kind, const HuffmanTable& code, std::string& wire);

}  // namespace hpackcheck::model::hpack
