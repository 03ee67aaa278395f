// The words of source code in any language, as far as a literal needs them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace hpackcheck::paste {

struct Token {
  enum class Kind : std::uint8_t {
    end,
    word,    // A name or a number.
    string,  // `text` is what stands between the quotes.
    hex,     // Digits and spaces between angle brackets, as Node prints a Buffer.
    open,
    close,
    repeats,   // gdb's "<repeats N times>". `text` is the number.
    ellipsis,  // A printer has left something out.
    mark,      // Any other character.
  };

  Kind kind = Kind::end;
  std::string_view text{};
  std::size_t offset = 0;
  bool after_space = true;
  bool is_bytes = false;  // A string with the prefix b.

  bool is_mark(std::string_view any_of) const {
    return kind == Kind::mark && any_of.find(text) != std::string_view::npos;
  }
};

// Comments are passed over.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : text_(text) { advance(); }

  const Token& peek() const { return next_; }
  Token take();

 private:
  void advance();
  void skip_space_and_comments();
  bool read_string(std::size_t quote);
  bool read_angle();
  void read(Token::Kind kind, std::size_t size);

  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t quoteless_until_[2] = {};  // The end of a line in which a quote was never closed.
  Token next_;
};

// The octets that a string's escapes stand for. Nothing if one is unknown.
std::optional<std::string> unescaped_string(std::string_view text);

}  // namespace hpackcheck::paste
