// Code points in UTF-8 (RFC 3629).
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace hpackcheck {

struct CodePoint {
  char32_t value = 0;
  std::size_t size = 0;  // In octets. Zero if they are not valid UTF-8.
};

// `octets` must not be empty.
CodePoint first_code_point(std::string_view octets);
// The length of the longest start of `octets` that is valid.
std::size_t valid_utf8_length(std::string_view octets);
void append_utf8(std::string& text, char32_t value);

// Whether a terminal would act on it, or show other text differently because of it.
bool is_control(char32_t value);

}  // namespace hpackcheck
