#pragma once

#include <optional>
#include <string_view>

namespace hpackcheck::paste {

// The octet that a number stands for in source code, where one without a prefix is in `base`.
// Java's octets are signed.
std::optional<char> octet_of(std::string_view word, int base);

// A word that may stand among the numbers of an array, to give them their type.
bool is_type_name(std::string_view word);

}  // namespace hpackcheck::paste
