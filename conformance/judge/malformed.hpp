#pragma once

#include <algorithm>
#include <set>

#include "conformance/story/field.hpp"

namespace hpackcheck {

// What every recipient must refuse, as opposed to what it may (RFC 9113, sections 8.2.1 and 8.3).
inline bool is_malformed(const HeaderList& fields) {
  const auto is_forbidden_in_name = [](unsigned char c) {
    return c <= ' ' || c >= 0x7f || (c >= 'A' && c <= 'Z');
  };
  std::set<std::string_view> pseudo_headers;
  bool after_regular_field = false;
  for (const Field& field : fields) {
    if (std::any_of(field.name.begin(), field.name.end(), is_forbidden_in_name) ||
        field.value.find_first_of(std::string_view("\0\r\n", 3)) != std::string::npos ||
        (is_pseudo(field) && (after_regular_field || !pseudo_headers.insert(field.name).second))) {
      return true;
    }
    after_regular_field |= !is_pseudo(field);
  }
  return false;
}

}  // namespace hpackcheck
