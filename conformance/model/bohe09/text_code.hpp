// "Huffman Coding": a code for each leading octet of UTF-8, six raw bits for each continuation
// octet, then HUFFMAN_EOF and zeros up to a whole octet.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "conformance/model/cursor.hpp"

namespace hpackcheck::model::bohe09 {

// The cursor has just taken `encoded`, the octets that the text's length counts. At a fault the
// text is the whole, valid characters before it.
bool decode_text(Cursor& cursor, std::string_view encoded, std::string& text);

// Nothing for U+007F, or for octets that do not have the shape of UTF-8. Overlong forms and
// surrogates that have it are written.
std::optional<std::string> encode_text(const HuffmanTable& code, std::string_view text);

// The most octets that a text of this length, with its EOF, can take on the wire.
std::uint64_t longest_encoding(const HuffmanCode& code, std::uint64_t text_length);

}  // namespace hpackcheck::model::bohe09
