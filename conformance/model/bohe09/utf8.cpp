#include "conformance/model/bohe09/utf8.hpp"

#include <array>
#include <cstdint>

namespace hpackcheck::model::bohe09 {
namespace {

bool is_valid_sequence(unsigned leading_octet, std::string_view continuations) {
  constexpr std::array<std::uint32_t, 4> kSmallest = {0, 0x80, 0x800, 0x10000};
  std::uint32_t code_point = leading_octet & (0x7fU >> continuations.size());
  for (const char octet : continuations) {
    if (!is_continuation(octet)) return false;
    code_point = code_point << 6U | (static_cast<unsigned char>(octet) & 0x3fU);
  }
  const bool surrogate = code_point >= 0xd800 && code_point <= 0xdfff;
  return code_point >= kSmallest[continuations.size()] && code_point <= 0x10ffff && !surrogate;
}

}  // namespace

std::optional<std::size_t> continuation_count(unsigned leading_octet) {
  if (leading_octet < 0x80) return 0;
  if (leading_octet >= 0xc2 && leading_octet <= 0xdf) return 1;
  if (leading_octet >= 0xe0 && leading_octet <= 0xef) return 2;
  if (leading_octet >= 0xf0 && leading_octet <= 0xf4) return 3;
  return std::nullopt;
}

bool is_valid_utf8(std::string_view text) {
  while (!text.empty()) {
    const unsigned leading_octet = static_cast<unsigned char>(text.front());
    const auto count = continuation_count(leading_octet);
    if (!count || *count >= text.size()) return false;
    if (!is_valid_sequence(leading_octet, text.substr(1, *count))) return false;
    text.remove_prefix(1 + *count);
  }
  return true;
}

}  // namespace hpackcheck::model::bohe09
