#include "conformance/support/unicode.hpp"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace hpackcheck {
namespace {

// By the number of octets: anything smaller is an overlong form.
constexpr std::array<char32_t, 5> kSmallestValue = {0, 0, 0x80, 0x800, 0x10000};

bool starts_with_eight_ascii(std::string_view octets) {
  std::uint64_t word = 0;
  if (octets.size() < sizeof word) return false;
  std::memcpy(&word, octets.data(), sizeof word);
  return (word & 0x8080808080808080) == 0;
}

}  // namespace

CodePoint first_code_point(std::string_view octets) {
  const auto lead = static_cast<unsigned char>(octets.front());
  if (lead < 0x80) return {lead, 1};
  const auto size = static_cast<std::size_t>(std::countl_one(lead));
  if (size < 2 || size > 4 || size > octets.size()) return {};
  char32_t value = lead & (0x7fU >> size);
  for (const char octet : octets.substr(1, size - 1)) {
    if ((octet & 0xc0) != 0x80) return {};
    value = value << 6 | (octet & 0x3f);
  }
  const bool surrogate = value >= 0xd800 && value <= 0xdfff;
  if (value < kSmallestValue[size] || surrogate || value > 0x10ffff) return {};
  return {value, size};
}

std::size_t valid_utf8_length(std::string_view octets) {
  std::string_view rest = octets;
  while (!rest.empty()) {
    const std::size_t size = starts_with_eight_ascii(rest) ? 8 : first_code_point(rest).size;
    if (size == 0) break;
    rest.remove_prefix(size);
  }
  return octets.size() - rest.size();
}

void append_utf8(std::string& text, char32_t value) {
  std::size_t size = 4;
  while (value < kSmallestValue[size]) --size;
  const unsigned lead = size == 1 ? 0 : 0xff00U >> size;
  text += static_cast<char>(lead | value >> 6 * --size);
  while (size > 0) text += static_cast<char>(0x80 | (value >> 6 * --size & 0x3f));
}

bool is_control(char32_t value) {
  const auto within = [value](char32_t first, char32_t last) {
    return value >= first && value <= last;
  };
  if (value < 0xa0) return value < 0x20 || value >= 0x7f;
  return value == 0x061c || within(0x200e, 0x200f) ||  // Direction marks.
         within(0x2028, 0x202e) ||                     // Separators, embeddings and overrides.
         within(0x2066, 0x2069) ||                     // Isolates.
         value == 0xfeff || within(0xfffe, 0xffff);    // The byte-order mark; noncharacters.
}

}  // namespace hpackcheck
