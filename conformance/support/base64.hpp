#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace hpackcheck {

// RFC 4648, in either alphabet, with or without padding. Nothing for anything else.
inline std::optional<std::string> from_base64(std::string_view text) {
  constexpr std::string_view kAlphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const std::string_view digits = text.substr(0, text.find_last_not_of('=') + 1);
  const std::size_t padding = text.size() - digits.size();
  if (digits.size() % 4 == 1 || padding > 2 || (padding > 0 && text.size() % 4 != 0))
    return std::nullopt;
  std::string octets;
  unsigned bits = 0;
  unsigned count = 0;
  for (const char digit : digits) {
    const std::size_t value = kAlphabet.find(digit == '-' ? '+' : digit == '_' ? '/' : digit);
    if (value == std::string_view::npos) return std::nullopt;
    bits = (bits << 6 | static_cast<unsigned>(value)) & 0xffff;
    if ((count += 6) >= 8) octets += static_cast<char>(bits >> (count -= 8));
  }
  // Bits that are left over show that the end is missing.
  return (bits & ((1U << count) - 1)) == 0 ? std::optional(std::move(octets)) : std::nullopt;
}

}  // namespace hpackcheck
