#include "conformance/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/unicode.hpp"

namespace hpackcheck {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

enum class ByteOrder { little, big };

// Without a mark, UTF-16 shows in the zero half of its first character.
std::optional<ByteOrder> utf16_order(std::string_view octets) {
  if (octets.starts_with("\xff\xfe")) return ByteOrder::little;
  if (octets.starts_with("\xfe\xff")) return ByteOrder::big;
  if (octets.size() < 2) return std::nullopt;
  const auto is_ascii_text = [](char octet) { return octet >= '\t' && octet <= '~'; };
  if (is_ascii_text(octets[0]) && octets[1] == 0) return ByteOrder::little;
  if (octets[0] == 0 && is_ascii_text(octets[1])) return ByteOrder::big;
  return std::nullopt;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

std::string from_utf16(std::string_view octets, ByteOrder order, std::string_view source) {
  std::string text;
  const auto error = [&](std::string_view cause) {
    unify_line_ends(text);
    return InputError(source, line_at(text, text.size()), cause);
  };
  const auto take_unit = [&]() -> char32_t {
    if (octets.size() < 2) throw error("the UTF-16 text ends in the middle of a character");
    const char32_t first = static_cast<unsigned char>(octets[0]);
    const char32_t second = static_cast<unsigned char>(octets[1]);
    octets.remove_prefix(2);
    return order == ByteOrder::big ? first << 8 | second : second << 8 | first;
  };
  while (!octets.empty()) {
    char32_t value = take_unit();
    if ((value & 0xf800) == 0xd800) {
      const char32_t low = value < 0xdc00 ? take_unit() : 0;
      if ((low & 0xfc00) != 0xdc00) throw error("the UTF-16 text holds a lone surrogate");
      value = 0x10000 + ((value & 0x3ff) << 10 | (low & 0x3ff));
    }
    append_utf8(text, value);
  }
  return text;
}

// Escapes whole characters until `longest` octets are written, and returns what is left.
std::string_view append_escaped(std::string& text, std::string_view octets, std::size_t longest) {
  while (!octets.empty() && text.size() < longest) {
    const CodePoint point = first_code_point(octets);
    const std::string_view character = octets.substr(0, std::max<std::size_t>(point.size, 1));
    if (point.size == 0 || is_control(point.value)) {
      for (const char octet : character) append_hex(text += "\\x", {&octet, 1});
    } else {
      text += point.value == '\\' ? "\\\\" : character;
    }
    octets.remove_prefix(character.size());
  }
  return octets;
}

}  // namespace

bool is_utf8(std::string_view octets) { return valid_utf8_length(octets) == octets.size(); }

std::string decode_text(std::string octets, std::string_view source) {
  if (octets.starts_with("\xff\xfe\0\0"sv) || octets.starts_with("\0\0\xfe\xff"sv)) {
    throw InputError(source, 1, "the text is in UTF-32; save it as UTF-8");
  }
  if (const auto order = utf16_order(octets)) octets = from_utf16(octets, *order, source);
  if (octets.starts_with(kByteOrderMark)) octets.erase(0, kByteOrderMark.size());
  unify_line_ends(octets);

  const std::size_t valid = valid_utf8_length(octets);
  if (const std::size_t nul = octets.find('\0'); nul < valid) {
    throw InputError(source, line_at(octets, nul), "a NUL octet: this is not a text file");
  }
  if (valid < octets.size()) {
    throw InputError(source, line_at(octets, valid),
                     fmt::format("the octet 0x{} is not UTF-8; if the file is text in a legacy "
                                 "code page, save it as UTF-8",
                                 to_hex(octets.substr(valid, 1))));
  }
  return octets;
}

std::string escaped(std::string_view octets) { return abridged(octets, std::string::npos); }

std::optional<std::string> unescaped(std::string_view text) {
  std::string octets;
  for (std::size_t at = 0; (at = text.find('\\')) != std::string_view::npos;) {
    octets += text.substr(0, at);
    const bool doubled = text.substr(at).starts_with("\\\\");
    const std::string_view escape = text.substr(at, doubled ? 2 : 4);
    std::optional<std::string> octet;
    if (doubled) octet = "\\";
    if (escape.size() == 4 && escape[1] == 'x') octet = from_hex(escape.substr(2));
    if (!octet) return std::nullopt;
    octets += *octet;
    text.remove_prefix(at + escape.size());
  }
  return octets.append(text);
}

std::string abridged(std::string_view octets, std::size_t longest) {
  std::string text;
  const std::string_view rest = append_escaped(text, octets, longest);
  if (!rest.empty()) text += fmt::format("... ({} octets)", octets.size());
  return text;
}

std::vector<std::string> printable_lines(std::string_view output) {
  std::vector<std::string> lines;
  while (!output.empty()) {
    std::string line(take_line(output));
    std::replace(line.begin(), line.end(), '\t', ' ');
    lines.push_back(abridged(line, 200));
  }
  return lines;
}

std::string last_lines(std::string output) {
  constexpr std::size_t kShownLines = 12;
  while (output.ends_with('\n')) output.pop_back();
  std::size_t lines = 0;
  for (std::size_t at = output.size(); at > 0; --at) {
    if (output[at - 1] == '\n' && ++lines == kShownLines) return output.substr(at);
  }
  return output;
}

std::string shown_as_stderr(std::string_view output) {
  std::string text;
  for (const std::string& line : printable_lines(output)) text += "\n  stderr: " + line;
  return text;
}

std::string lowered(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::string shell_quoted(std::string_view word) {
  constexpr std::string_view kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:@%";
  if (!word.empty() && without_leading(word, kPlain).empty()) return std::string(word);
  std::string quoted = "'";
  for (const char octet : word) quoted += octet == '\'' ? "'\\''" : std::string_view(&octet, 1);
  return quoted + "'";
}

std::string grouped(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string counted(std::uint64_t count, std::string_view one, std::string_view several) {
  return fmt::format("{} {}", grouped(count), count == 1 ? one : several);
}

}  // namespace hpackcheck
