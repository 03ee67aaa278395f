// What "Huffman Coding" needs to know of UTF-8 (RFC 3629, section 4).
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace hpackcheck::model::bohe09 {

// How many continuation octets follow this one. Nothing if no character starts with it.
std::optional<std::size_t> continuation_count(unsigned leading_octet);

inline bool is_continuation(char octet) {
  return (static_cast<unsigned char>(octet) & 0xc0U) == 0x80;
}

// Overlong forms, surrogates and code points above U+10FFFF are not valid.
bool is_valid_utf8(std::string_view text);

}  // namespace hpackcheck::model::bohe09
