// Takes one line of a document apart.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::spec {

inline constexpr std::string_view kDigits = "0123456789";
inline constexpr std::string_view kHexDigits = "0123456789abcdefABCDEF";

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_letter(char c) { return is_upper(c) || (c >= 'a' && c <= 'z'); }

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

inline bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::any_of(parts.begin(), parts.end(), [&](auto part) { return contains(text, part); });
}

inline bool consists_of(std::string_view text, std::string_view allowed) {
  return !text.empty() && text.find_first_not_of(allowed) == std::string_view::npos;
}

// The offset at which two texts part.
inline std::size_t common_length(std::string_view a, std::string_view b) {
  return std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
}

// Nothing unless all of the text is a number below 2^32.
inline std::optional<std::uint32_t> to_number(std::string_view text, int base = 10) {
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

// Blanks between the things that it takes do not matter.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(trimmed(text)) {}

  std::string_view rest() const { return rest_; }
  bool done() const { return rest_.empty(); }

  bool take(std::string_view literal) {
    if (!rest_.starts_with(literal)) return false;
    advance(literal.size());
    return true;
  }
  // Moves past the next occurrence.
  bool seek(std::string_view literal) {
    const std::size_t start = rest_.find(literal);
    if (start == std::string_view::npos) return false;
    advance(start + literal.size());
    return true;
  }

  std::string_view run_of(std::string_view allowed) {
    return advance(rest_.find_first_not_of(allowed));
  }
  std::string_view until(std::string_view stops) { return advance(rest_.find_first_of(stops)); }
  std::string_view word() { return until(kBlanks); }

  // In decimal, or in hex after "0x".
  std::optional<std::uint32_t> number() {
    return take("0x") ? to_number(run_of(kHexDigits), 16) : to_number(run_of(kDigits));
  }

  // The text between single or double quotes, with backslashes undone.
  std::optional<std::string> quoted() {
    if (!rest_.starts_with('"') && !rest_.starts_with('\'')) return std::nullopt;
    std::string text;
    for (std::size_t at = 1; at < rest_.size(); ++at) {
      if (rest_[at] == rest_[0]) {
        advance(at + 1);
        return text;
      }
      if (rest_[at] == '\\' && at + 1 < rest_.size()) ++at;
      text += rest_[at];
    }
    return std::nullopt;
  }

 private:
  std::string_view advance(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_ = without_leading(rest_.substr(taken.size()), kBlanks);
    return taken;
  }

  std::string_view rest_;
};

}  // namespace hpackcheck::spec
