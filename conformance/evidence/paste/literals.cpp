// Finds the arrays and strings in source code, or in what a program or a debugger has printed.
// What stands around them is passed over, but no part of one ever is.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "conformance/evidence/paste/numbers.hpp"
#include "conformance/evidence/paste/paste.hpp"
#include "conformance/evidence/paste/tokens.hpp"
#include "conformance/evidence/recognition.hpp"
#include "conformance/support/base64.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace paste {
namespace {

using Kind = Token::Kind;

constexpr std::size_t kDeepest = 64;
constexpr std::size_t kMostRepeatedOctets = std::size_t{16} << 20;

// The tokens between a pair of brackets, or outside all.
struct Group {
  Token opening{};
  bool follows_name = false;
  std::vector<Token> items{};
  bool has_literal_inside = false;
};

bool is_number(const Token& token) {
  return token.kind == Kind::word && (octet_of(token.text, 10) || octet_of(token.text, 16) ||
                                      token.text.find_first_not_of("-0123456789") != 0);
}

// gdb's `x` prints an address before each row.
std::string with_rows_as_array(std::string_view text) {
  std::string result;
  bool is_open = false;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    const std::size_t colon = line.find(":\t") != kNowhere ? line.find(":\t") : line.find(": ");
    const bool is_row = line.starts_with("0x") && colon != kNowhere && colon > 5 &&
                        line.substr(0, colon).find(',') == kNowhere;
    if (is_row != is_open) result += is_row ? '{' : '}';
    is_open = is_row;
    if (is_row) line.remove_prefix(colon + 1);
    result.append(line.starts_with("(gdb)") ? "" : line) += '\n';
  }
  return result + (is_open ? "}" : "");
}

class LiteralReader {
 public:
  LiteralReader(std::string_view text, std::string_view source, std::optional<Form> form,
                const model::Format& format)
      : text_(text),
        source_(source),
        form_(form),
        format_(format),
        tokens_(text),
        has_repeats_(text.find("<repeats ") != kNowhere) {}

  Paste read() && {
    std::vector<Group> open(1);
    while (tokens_.peek().kind != Kind::end) {
      const Token token = tokens_.take();
      if (token.kind == Kind::ellipsis) {
        // In prose it ends a sentence.
        if (open.size() > 1 || token.text.size() > 3 || !token.after_space ||
            is_after_literal(open.back()))
          refuse_cut(token);
      } else if (token.kind == Kind::open) {
        if (open.size() > kDeepest) fail(token, "the brackets are nested too deeply");
        const std::vector<Token>& before = open.back().items;
        const bool follows_name =
            !token.after_space && !before.empty() && before.back().kind == Kind::word;
        open.push_back({token, follows_name});
      } else if (token.kind == Kind::close) {
        close(open, token);
      } else {
        open.back().items.push_back(token);
      }
    }
    for (; open.size() > 1; open.pop_back()) {
      if (count_of(open.back(), is_number) > 1 || open.back().has_literal_inside)
        refuse_cut(open.back().opening);
      take_strings(open.back());
    }
    take_strings(open.front());
    if (pieces_.empty()) take_bare_numbers(open.front());

    Paste paste{.writing = std::move(writing_)};
    for (auto& [offset, octets] : pieces_) paste.pieces.push_back(std::move(octets));
    return paste;
  }

 private:
  template <typename Test>
  static std::size_t count_of(const Group& group, Test test) {
    return static_cast<std::size_t>(std::count_if(group.items.begin(), group.items.end(), test));
  }

  static bool is_after_literal(const Group& group) {
    return group.has_literal_inside || count_of(group, is_number) > 2 ||
           (!group.items.empty() && group.items.back().kind == Kind::string);
  }

  [[noreturn]] void fail(const Token& token, const std::string& cause) const {
    throw InputError(source_, line_at(text_, token.offset), cause);
  }
  [[noreturn]] void refuse_cut(const Token& token) const {
    fail(token, "part of the paste was left out, by its printer or in copying; print it whole");
  }

  void add(const Token& start, std::string octets, std::string_view writing) {
    pieces_[start.offset] = std::move(octets);
    writing_ = writing_.empty() || writing_ == writing ? writing : "literals";
  }

  void close(std::vector<Group>& open, const Token& closing) {
    if (open.size() == 1) {
      if (closing.text != ">>" && closing.text != ")" && count_of(open.back(), is_number) > 2)
        refuse_cut(closing);
      return;
    }
    Group group = std::move(open.back());
    open.pop_back();
    Group& outer = open.back();
    const std::size_t numbers = count_of(group, is_number);
    const bool is_round = group.opening.text == "(";
    // A cast, as in "(byte) 0x82" or "UInt8(130)".
    if (is_round && !group.has_literal_inside && numbers <= 1 &&
        count_of(group, [](const Token& each) { return each.kind != Kind::word; }) == 0) {
      outer.items.insert(outer.items.end(), group.items.begin(), group.items.end());
      return;
    }
    const std::size_t before = pieces_.size();
    if (group.has_literal_inside || !is_array(group, numbers)) {
      take_strings(group);
    } else if (!is_size_of_array(group)) {
      take_array(group);
    }
    outer.has_literal_inside |= group.has_literal_inside || pieces_.size() > before;
  }

  // As in "char block[30] =", "[30]byte{" and "new byte[30] {".
  bool is_size_of_array(const Group& group) const {
    const Token& next = tokens_.peek();
    return group.opening.text == "[" && group.items.size() == 1 &&
           (group.follows_name || next.is_mark("=") ||
            (next.kind == Kind::word && !next.after_space));
  }

  static bool is_array(const Group& group, std::size_t numbers) {
    const auto is_long_string = [](const Token& each) {
      return each.kind == Kind::string &&
             (each.is_bytes || unescaped_string(each.text).value_or("").size() != 1);
    };
    const std::size_t strings =
        count_of(group, [](const Token& each) { return each.kind == Kind::string; });
    const std::size_t keys = count_of(group, [](const Token& each) { return each.is_mark(":"); });
    if (group.opening.text == "<<") return true;
    if (keys > 0 && keys == strings && keys == numbers) return group.items.front().text == "0";
    if (count_of(group, is_long_string) > 0 || (numbers == 0 && strings < 2)) return false;
    if (count_of(group, [](const Token& each) { return each.kind == Kind::hex; }) > 0) return false;
    // A few numbers among other things are a date, a type or a remark.
    const std::size_t commas = count_of(group, [](const Token& each) { return each.is_mark(","); });
    const std::size_t others = count_of(group, [](const Token& each) {
      return !is_number(each) && !each.is_mark(",") && each.kind != Kind::string &&
             each.kind != Kind::repeats && !(each.kind == Kind::word && is_type_name(each.text));
    });
    return others == 0 || (numbers > 2 && commas >= 2 && keys == 0);
  }

  void repeat(std::string& octets, std::size_t start, const Token& count) {
    std::size_t times = 0;
    std::from_chars(count.text.data(), count.text.data() + count.text.size(), times);
    const std::string unit = octets.substr(start);
    if (times == 0 || times > kMostRepeatedOctets ||
        (repeated_ += times * unit.size()) > kMostRepeatedOctets)
      fail(count, "this is repeated too often");
    while (--times > 0) octets += unit;
  }

  // The token that is no octet in that base, if there is one.
  std::pair<std::string, const Token*> octets_in(const Group& group, int base) {
    std::string octets;
    std::size_t last = 0;
    for (auto item = group.items.begin(); item != group.items.end(); ++item) {
      const bool is_key =
          item + 1 != group.items.end() && item[1].is_mark(":") && item->kind == Kind::string;
      if (is_key || item->is_mark(",.") || (item->is_mark(":") && group.opening.text == "{") ||
          (item->kind == Kind::word && is_type_name(item->text))) {
        continue;
      }
      if (item->kind == Kind::repeats) {
        repeat(octets, last, *item);
        continue;
      }
      last = octets.size();
      if (item->kind == Kind::string) {
        octets += string_of(*item);
      } else if (const auto octet =
                     item->kind == Kind::word ? octet_of(item->text, base) : std::nullopt) {
        octets += *octet;
      } else {
        return {octets, &*item};
      }
    }
    return {octets, nullptr};
  }

  // Rust's {:x?} prints hex without a prefix, so "[82, 86]" has two readings.
  void take_array(const Group& group) {
    auto [decimal, not_decimal] = octets_in(group, 10);
    auto [hex, not_hex] = group.opening.text == "[" && form_ != Form::decimal
                              ? octets_in(group, 16)
                              : std::pair(std::string(), &group.opening);
    if (not_decimal != nullptr && not_hex != nullptr) {
      const Token& culprit =
          *std::max(not_decimal, not_hex == &group.opening ? not_decimal : not_hex);
      fail(culprit, fmt::format("\"{}\" is not an octet", abridged(culprit.text)));
    }
    const bool has_padded_number = count_of(group, [](const Token& each) {
                                     return each.text.size() == 2 && each.text[0] == '0';
                                   }) > 0;
    bool is_hex =
        not_hex == nullptr && (not_decimal != nullptr || has_padded_number || form_ == Form::hex);
    if (!is_hex && not_hex == nullptr && hex != decimal && makes_sense(hex, format_)) {
      if (makes_sense(decimal, format_) && !array_is_hex_)
        fail(group.opening, "the numbers could be decimal or hex; say which with --from");
      is_hex = array_is_hex_.value_or(true);
    }
    if (hex != decimal) array_is_hex_ = is_hex;
    add(group.opening, is_hex ? std::move(hex) : std::move(decimal),
        is_hex ? "arrays of hex numbers" : "arrays of numbers");
  }

  // Without brackets, only what cannot be a slip in hex.
  void take_bare_numbers(Group& group) {
    const std::size_t numbers = count_of(group, is_number);
    const auto is_telling = [](const Token& each) {
      return each.text.starts_with('-') || each.text.starts_with("0x") ||
             (each.text.size() == 3 && each.text[0] != '0');
    };
    if (numbers == 0 ||
        (form_ != Form::decimal && (numbers < 2 || count_of(group, is_telling) * 8 < numbers)))
      return;
    if (auto [octets, culprit] = octets_in(group, 10); culprit == nullptr)
      add(group.items.front(), std::move(octets), "numbers");
  }

  std::string string_of(const Token& token) const {
    if (std::optional<std::string> octets = unescaped_string(token.text)) return std::move(*octets);
    fail(token, "a string has an escape that is unknown, or stands for more than an octet");
  }

  // Strings side by side are one in C, and in Python between brackets. Lines of output are not.
  void take_strings(const Group& group) {
    const std::vector<Token>& items = group.items;
    bool is_code = group.opening.kind == Kind::open || has_repeats_;
    for (auto item = items.begin(); item != items.end();) {
      is_code |= item->is_mark("=");
      if (item->kind == Kind::hex) take_hex(*item);
      // Objective-C and Swift print data as "{length = 3, bytes = 0x828684}".
      if (item->text == "bytes" && items.end() - item > 2 && item[1].is_mark("=") &&
          item[2].text.starts_with("0x"))
        take_hex({.text = item[2].text.substr(2), .offset = item->offset});
      if (item->kind != Kind::string) {
        ++item;
        continue;
      }
      const Token& first = *item;
      std::string octets;
      bool has_escapes = false;
      for (bool goes_on = true; goes_on;) {
        const std::size_t start = octets.size();
        has_escapes |= item->text.find('\\') != kNowhere;
        octets += string_of(*item++);
        if (item != items.end() && item->kind == Kind::repeats) repeat(octets, start, *item++);
        const bool is_joined = item != items.end() && item->is_mark(has_repeats_ ? "," : "+.\\");
        const auto next = item + (is_joined ? 1 : 0);
        goes_on = next != items.end() && next->kind == Kind::string &&
                  (is_joined || is_code || items.back().is_mark(";"));
        if (goes_on) item = next;
      }
      if (item == items.end() || !item->is_mark(":"))
        take_string(first, std::move(octets), has_escapes);
    }
  }

  void take_hex(const Token& token) {
    std::string digits(token.text);
    std::erase_if(digits, [](char c) { return c <= ' '; });
    std::optional<std::string> octets = from_hex(digits);
    if (!octets) fail(token, "the hex has an odd number of digits");
    add(token, std::move(*octets), "hex between brackets");
  }

  // One without escapes may hold hex or base64, or be a mere word.
  void take_string(const Token& token, std::string octets, bool has_escapes) {
    if (octets.find("...") != kNowhere && (has_escapes || token.is_bytes) &&
        !makes_sense(octets, format_))
      refuse_cut(token);
    if (!has_escapes) {
      std::string digits = octets;
      std::erase(digits, ' ');
      if (auto hex = from_hex(digits); hex && !hex->empty())
        return add(token, std::move(*hex), "hex between quotes");
      if (auto decoded = from_base64(octets);
          decoded && octets.size() > 7 && makes_sense(*decoded, format_))
        return add(token, std::move(*decoded), "base64 between quotes");
    }
    if (has_escapes || token.is_bytes || form_ == Form::literal)
      add(token, std::move(octets), "strings");
  }

  std::string_view text_;
  std::string_view source_;
  std::optional<Form> form_;
  const model::Format& format_;
  Tokens tokens_;
  bool has_repeats_;
  std::size_t repeated_ = 0;
  std::optional<bool> array_is_hex_;           // As the last one was.
  std::map<std::size_t, std::string> pieces_;  // By their places in the text.
  std::string writing_;
};

}  // namespace
}  // namespace paste

Paste read_literals(std::string_view text, std::string_view source, std::optional<Form> form,
                    const model::Format& format) {
  const std::string plain = paste::with_rows_as_array(text);
  return paste::LiteralReader(plain, source, form, format).read();
}

}  // namespace hpackcheck
