#include "conformance/evidence/paste/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "conformance/support/text.hpp"

namespace hpackcheck::paste {

std::optional<char> octet_of(std::string_view word, int base) {
  constexpr std::pair<std::string_view, int> kPrefixes[] = {
      {"0x", 16}, {"16#", 16}, {"&h", 16}, {"0o", 8}};
  std::string text = lowered(word);
  std::erase(text, '_');
  std::string_view digits = text;
  const bool is_negative = digits.starts_with('-');
  digits.remove_prefix(is_negative ? 1 : 0);
  for (const std::string_view suffix : {"u8", "i8", "uy", "u"}) {
    if (digits.ends_with(suffix)) digits.remove_suffix(suffix.size());
  }

  const auto prefix =
      std::find_if(std::begin(kPrefixes), std::end(kPrefixes),
                   [&](const auto& each) { return digits.starts_with(each.first); });
  if (prefix != std::end(kPrefixes)) {
    digits.remove_prefix(prefix->first.size());
    base = prefix->second;
  } else if (digits.starts_with("0b") && digits.size() > 2) {
    digits.remove_prefix(2);
    base = 2;
  } else if (base == 16 && (digits.size() > 2 || is_negative)) {
    return std::nullopt;
  } else if (base == 10 && digits.size() > 1 && digits[0] == '0') {
    base = 8;
  }
  unsigned value = 0;
  const auto [end, error] =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  if (error != std::errc{} || end != digits.data() + digits.size() ||
      value > (is_negative ? 128U : 255U))
    return std::nullopt;
  return static_cast<char>(is_negative ? 256 - value : value);
}

bool is_type_name(std::string_view word) {
  constexpr std::string_view kNames[] = {
      "as",    "byte", "sbyte",   "ubyte",  "char",      "unsigned", "u8",         "i8",
      "uint8", "std",  "uint8_t", "tobyte", "unchecked", "u_char",   "static_cast"};
  return std::find(std::begin(kNames), std::end(kNames), lowered(word)) != std::end(kNames);
}

}  // namespace hpackcheck::paste
