#include "conformance/evidence/paste/tokens.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "conformance/support/lines.hpp"
#include "conformance/support/unicode.hpp"

namespace hpackcheck::paste {
namespace {

bool is_in_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Removes up to `most` digits from the text.
std::optional<std::uint32_t> take_number(std::string_view& text, int base, std::size_t least,
                                         std::size_t most) {
  std::uint32_t number = 0;
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + std::min(most, text.size()), number, base);
  const auto digits = static_cast<std::size_t>(end - text.data());
  if (error != std::errc{} || digits < least) return std::nullopt;
  text.remove_prefix(digits);
  return number;
}

// "\x82", "\x{82}", "\u0082" or "\u{82}", after the letter.
std::optional<std::uint32_t> take_hex_escape(std::string_view& text, std::size_t digits) {
  if (!text.starts_with('{')) return take_number(text, 16, digits, digits);
  text.remove_prefix(1);
  const std::optional<std::uint32_t> number = take_number(text, 16, 1, 6);
  if (!text.starts_with('}')) return std::nullopt;
  text.remove_prefix(1);
  return number;
}

}  // namespace

Token Tokens::take() {
  const Token taken = next_;
  advance();
  return taken;
}

void Tokens::skip_space_and_comments() {
  constexpr std::string_view kNoBreakSpace = "\u00a0";
  while (at_ < text_.size()) {
    const std::string_view rest = text_.substr(at_);
    const bool opens_remark =
        (rest[0] == '#' || rest[0] == '%') && (at_ == 0 || text_[at_ - 1] <= ' ');
    if (rest.starts_with("/*")) {
      at_ += std::min(rest.find("*/", 2), rest.size() - 2) + 2;
    } else if (opens_remark || rest.starts_with("//")) {
      at_ += std::min(rest.find('\n'), rest.size());
    } else if (rest.starts_with(kNoBreakSpace)) {
      at_ += kNoBreakSpace.size();
    } else if (std::isspace(static_cast<unsigned char>(rest[0])) != 0) {
      ++at_;
    } else {
      return;
    }
  }
}

void Tokens::read(Token::Kind kind, std::size_t size) {
  next_.kind = kind;
  next_.text = text_.substr(at_, size);
  at_ += size;
}

void Tokens::advance() {
  using enum Token::Kind;
  const std::size_t before = at_;
  skip_space_and_comments();
  next_ = {.offset = at_, .after_space = at_ != before || at_ == 0};
  const std::string_view rest = text_.substr(at_);
  if (rest.empty()) return;

  next_.is_bytes = rest.starts_with("b'") || rest.starts_with("b\"");
  // An apostrophe inside a word opens no string.
  const bool is_quote =
      rest[0] == '"' || (rest[0] == '\'' && (at_ == 0 || !is_in_word(text_[at_ - 1])));
  if ((is_quote || next_.is_bytes) && read_string(at_ + (next_.is_bytes ? 1 : 0))) return;
  if (rest.starts_with("[...]")) return read(mark, 5);  // Go counts such an array itself.
  if (rest.starts_with("...") || rest.starts_with("\u2026")) return read(ellipsis, 3);
  if (rest.starts_with("<<")) return read(open, 2);
  if (rest.starts_with(">>>")) return read(mark, 3);
  if (rest.starts_with(">>")) return read(close, 2);
  if (rest[0] == '<' && read_angle()) return;
  if (rest[0] == '[' || rest[0] == '{' || rest[0] == '(') return read(open, 1);
  if (rest[0] == ']' || rest[0] == '}' || rest[0] == ')') return read(close, 1);

  const bool is_negative = rest[0] == '-' && rest.size() > 1 && is_digit(rest[1]) &&
                           (at_ == 0 || !is_in_word(text_[at_ - 1]));
  std::size_t size = is_negative ? 1 : rest.starts_with("16#") ? 3 : rest.starts_with("&H") ? 2 : 0;
  while (size < rest.size() && is_in_word(rest[size])) ++size;
  read(size > 0 ? word : mark, std::max<std::size_t>(size, 1));
}

bool Tokens::read_string(std::size_t quote) {
  std::size_t& quoteless_until = quoteless_until_[text_[quote] == '"' ? 1 : 0];
  std::size_t end = quote + 1;
  if (quote < quoteless_until) return false;
  for (; end < text_.size() && text_[end] != text_[quote] && text_[end] != '\n'; ++end)
    end += text_[end] == '\\' ? 1 : 0;
  if (end >= text_.size() || text_[end] == '\n') {
    quoteless_until = end;
    // What has lost its closing quote has probably lost more.
    if (next_.is_bytes || text_.substr(quote, end - quote).find("\\x") != kNowhere) {
      read(Token::Kind::ellipsis, std::min(end, text_.size()) - at_);
      return true;
    }
    return false;
  }
  at_ = quote + 1;
  read(Token::Kind::string, end - at_);
  ++at_;
  return true;
}

bool Tokens::read_angle() {
  constexpr std::string_view kRepeats = "<repeats ";
  constexpr std::string_view kBuffer = "<Buffer";
  const std::string_view rest = text_.substr(at_);
  const bool repeats = rest.starts_with(kRepeats);
  const bool is_buffer = rest.starts_with(kBuffer);
  const std::size_t start = repeats ? kRepeats.size() : is_buffer ? kBuffer.size() : 1;
  const std::size_t end =
      std::min(rest.find_first_not_of(repeats ? "0123456789" : "0123456789abcdefABCDEF \n", start),
               rest.size());
  const std::string_view closing = repeats ? " times>" : ">";
  if (!rest.substr(end).starts_with(closing) || (!is_buffer && !repeats && end - start < 2)) {
    if (is_buffer) read(Token::Kind::ellipsis, end);
    return is_buffer;
  }
  at_ += start;
  read(repeats ? Token::Kind::repeats : Token::Kind::hex, end - start);
  at_ += closing.size();
  return true;
}

std::optional<std::string> unescaped_string(std::string_view text) {
  constexpr std::string_view kLetters = "abefnrtv";
  constexpr std::string_view kControls = "\a\b\x1b\f\n\r\t\v";
  // Go prints UTF-8 as characters among its octets. Java and JavaScript have one for each octet.
  const bool has_octets = text.find("\\x") != kNowhere;
  std::string octets;
  while (!text.empty()) {
    const char first = text[0];
    text.remove_prefix(1);
    if (first != '\\') {
      octets += first;
      continue;
    }
    if (text.empty()) return std::nullopt;
    const char letter = text[0];
    if (!is_digit(letter)) text.remove_prefix(1);
    const bool is_character = letter == 'u' || letter == 'U';
    std::optional<std::uint32_t> number;
    if (is_digit(letter)) {
      number = take_number(text, 8, 1, 3);
    } else if (is_character || letter == 'x') {
      number = take_hex_escape(text, letter == 'x' ? 2 : letter == 'u' ? 4 : 8);
    } else if (kLetters.find(letter) != kNowhere) {
      number = kControls[kLetters.find(letter)];
    } else if (letter == '\n') {
      continue;
    } else if (!is_in_word(letter)) {
      number = static_cast<unsigned char>(letter);
    }
    if (!number || *number > (is_character ? 0x10ffff : 0xff)) return std::nullopt;
    if (is_character && (has_octets || *number > 0xff)) {
      append_utf8(octets, *number);
    } else {
      octets += static_cast<char>(*number);
    }
  }
  return octets;
}

}  // namespace hpackcheck::paste
