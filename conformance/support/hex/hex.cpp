#include "conformance/support/hex/hex.hpp"

#include <array>
#include <cstdint>

namespace hpackcheck {
namespace {

constexpr std::string_view kDigits = "0123456789abcdef";
constexpr std::uint8_t kNoDigit = 0xff;

constexpr auto kDigitValues = [] {
  std::array<std::uint8_t, 256> values{};
  values.fill(kNoDigit);
  for (std::uint8_t value = 0; value < 16; ++value) values[kDigits[value]] = value;
  for (std::uint8_t value = 10; value < 16; ++value) values['A' + value - 10] = value;
  return values;
}();

}  // namespace

std::string to_hex(std::string_view octets) {
  std::string text;
  append_hex(text, octets);
  return text;
}

void append_hex(std::string& text, std::string_view octets) {
  text.resize(text.size() + 2 * octets.size());
  char* digit = text.data() + text.size() - 2 * octets.size();
  for (const char octet : octets) {
    *digit++ = kDigits[octet >> 4 & 0xf];
    *digit++ = kDigits[octet & 0xf];
  }
}

std::optional<std::string> from_hex(std::string_view digits) {
  if (digits.size() % 2 != 0) return std::nullopt;
  std::string octets(digits.size() / 2, '\0');
  const char* digit = digits.data();
  for (char& octet : octets) {
    const std::uint8_t high = kDigitValues[static_cast<unsigned char>(*digit++)];
    const std::uint8_t low = kDigitValues[static_cast<unsigned char>(*digit++)];
    if ((high | low) == kNoDigit) return std::nullopt;
    octet = static_cast<char>(high << 4 | low);
  }
  return octets;
}

}  // namespace hpackcheck
