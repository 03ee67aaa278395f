#pragma once

#include <algorithm>
#include <string_view>

namespace hpackcheck::codec {

// Writes the name at `out`, which it advances, and returns what it wrote.
inline std::string_view write_lower_case(std::string_view name, char*& out) {
  const char* const start = out;
  out = std::transform(name.begin(), name.end(), out, [](char octet) {
    return octet >= 'A' && octet <= 'Z' ? static_cast<char>(octet | 0x20) : octet;
  });
  return {start, name.size()};
}

}  // namespace hpackcheck::codec
