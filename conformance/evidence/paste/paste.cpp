#include "conformance/evidence/paste/paste.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "conformance/evidence/paste/tokens.hpp"
#include "conformance/evidence/recognition.hpp"
#include "conformance/support/base64.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/hex/row.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"

namespace hpackcheck {
namespace {

constexpr std::string_view kHexDigits = "0123456789abcdefABCDEF";

Paste read_hex(std::string_view text, std::string_view source, const PasteOptions& options) {
  Paste paste{.writing = "hex"};
  if (options.is_one_piece) {
    paste.pieces = {read_hex_block(text, source)};
  } else if (options.piece_per_line) {
    for (std::size_t line = 1; !text.empty(); ++line) {
      if (std::string piece = read_hex_block(take_line(text), source, line); !piece.empty())
        paste.pieces.push_back(std::move(piece));
    }
  } else {
    paste.pieces = read_hex_blocks(text, source, &paste.joins_lines);
  }
  return paste;
}

// Takes each line apart by `read`, which gives nothing for a line that is not in its form.
using LineReader = std::function<std::optional<std::string>(std::string_view)>;
std::optional<Paste> read_each_line(std::string_view text, std::string writing,
                                    const LineReader& read) {
  Paste paste{.writing = std::move(writing)};
  for (bool goes_on = false; !text.empty();) {
    const std::string_view line = trimmed(take_line(text));
    if (line.empty() || line.starts_with('#')) continue;
    std::optional<std::string> piece = read(line);
    if (!piece) return std::nullopt;
    if (!std::exchange(goes_on, line.ends_with('-'))) paste.pieces.emplace_back();
    paste.pieces.back() += *piece;
  }
  return paste;
}

// .NET's BitConverter.
std::optional<std::string> read_dashed(std::string_view line) {
  std::string digits;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if ((at % 3 == 2) != (line[at] == '-')) return std::nullopt;
    if (line[at] != '-') digits += line[at];
  }
  return from_hex(digits);
}

// A line of a log: "header block: 828684".
std::optional<std::string> read_labelled(std::string_view line) {
  const std::size_t mark = line.find_last_of(":=");
  if (mark == kNowhere ||
      line.substr(0, mark).find_first_not_of("0123456789abcdefABCDEFxX: \t") == kNowhere)
    return std::nullopt;
  std::string digits(trimmed(line.substr(mark + 1)));
  if (digits.starts_with("0x")) digits.erase(0, 2);
  std::erase(digits, ' ');
  return digits.size() < 6 ? std::nullopt : from_hex(digits);
}

// Rust's escape_ascii, and Python's repr without its quotes. In "\x82ab" the letters could be hex.
std::optional<std::string> read_unquoted(std::string_view line) {
  return line.find("\\x") == kNowhere ? std::nullopt : paste::unescaped_string(line);
}

bool is_wrapped(const Paragraph& lines) {
  const std::size_t width = lines.front().text.size();
  const auto is_full = [width](const Line& line) {
    return line.text.size() == width && !line.text.ends_with('=');
  };
  return (width == 60 || width == 64 || width == 76) && lines.back().text.size() <= width &&
         std::all_of(lines.begin(), lines.end() - 1, is_full);
}

std::optional<Paste> read_base64(std::string_view text, bool piece_per_line) {
  Paste paste{.writing = "base64"};
  for (const Paragraph& lines :
       split_paragraphs(text, 1, [](std::string_view line) { return line.starts_with('#'); })) {
    const bool joins = lines.size() > 1 && !piece_per_line && is_wrapped(lines);
    paste.joins_lines |= joins;
    for (const Line& line : lines) {
      const std::optional<std::string> octets = from_base64(line.text);
      if (!octets) return std::nullopt;
      if (!joins || &line == &lines.front()) paste.pieces.emplace_back();
      paste.pieces.back() += *octets;
    }
  }
  return paste;
}

// Hex with a slip in it is base64 too, and so is any word.
bool is_surely_base64(std::string_view text, const Paste& paste, const model::Format& format) {
  const auto others = static_cast<std::size_t>(std::count_if(
      text.begin(), text.end(), [](char c) { return c > ' ' && kHexDigits.find(c) == kNowhere; }));
  if (paste.pieces.empty() || others * 5 < text.size()) return false;
  const bool is_padded = text.find('=') != kNowhere;
  const bool has_both_cases =
      std::any_of(text.begin() + 1, text.end(), [](char c) { return c >= 'A' && c <= 'Z'; }) &&
      std::any_of(text.begin(), text.end(), [](char c) { return c >= 'a' && c <= 'z'; });
  return is_padded ||
         (has_both_cases && (text.size() >= 24 || makes_sense(paste.pieces.front(), format)));
}

std::optional<Paste> read_other_than_hex(std::string_view text, std::string_view source,
                                         const PasteOptions& options, const model::Format& format) {
  if (auto octets = read_od_dump(text)) return Paste{{std::move(*octets)}, "a dump by od"};
  if (auto paste = read_each_line(text, "hex with dashes", read_dashed)) return paste;
  if (auto paste = read_base64(text, options.piece_per_line);
      paste && is_surely_base64(text, *paste, format))
    return paste;
  const std::string_view start = without_leading(text, " \t\n");
  if (start.starts_with("\\x") &&
      text.find_first_not_of("0123456789abcdefABCDEF\\x \t\n") != kNowhere) {
    if (auto paste = read_each_line(text, "strings without quotes", paste::unescaped_string))
      return paste;
  }
  // The text column of a dump that is damaged may hold anything.
  if (const auto offset = read_offset(start.substr(0, start.find('\n')));
      offset && !start.starts_with("0x"))
    return std::nullopt;
  if (Paste paste = read_literals(text, source, options.form, format); !paste.pieces.empty())
    return paste;
  if (auto paste = read_each_line(text, "hex after labels", read_labelled)) return paste;
  if (start.starts_with("\\x")) return std::nullopt;
  return read_each_line(text, "strings without quotes", read_unquoted);
}

}  // namespace

std::string without_prose(std::string_view text) {
  std::string fenced;
  for (bool inside = false; !text.empty(); fenced += '\n') {
    const std::string_view line = take_line(text);
    const bool is_fence = trimmed(line).starts_with("```") || trimmed(line).starts_with("~~~");
    if (is_fence) inside = !inside;
    if (inside && !is_fence) fenced += line;
  }
  return fenced;
}

bool has_fence(std::string_view text) {
  return text.starts_with("```") || text.find("\n```") != kNowhere || text.starts_with("~~~") ||
         text.find("\n~~~") != kNowhere;
}

Paste read_paste(std::string_view text, std::string_view source, const PasteOptions& options,
                 const model::Format& format) {
  std::string fenced;
  if (has_fence(text)) text = fenced = without_prose(text);
  if (options.form == Form::base64) {
    if (auto paste = read_base64(text, options.piece_per_line)) return std::move(*paste);
    throw InputError(source, 1, "this is not base64");
  }
  if (options.form == Form::decimal || options.form == Form::literal)
    return read_literals(text, source, options.form, format);
  try {
    return read_hex(text, source, options);
  } catch (const InputError&) {
    std::optional<Paste> paste = read_other_than_hex(text, source, options, format);
    if (!paste || (options.form == Form::hex && paste->writing == "base64")) throw;
    return std::move(*paste);
  }
}

bool looks_like_paste(std::string_view argument, const model::Format& format) {
  if (argument.find_first_of("|\n[{<\"'") != kNowhere && !argument.ends_with(".json")) return true;
  if (argument.find_first_not_of("0123456789abcdefABCDEFxX\\:, \t\r") == kNowhere) return true;
  if (argument.find("\\x") != kNowhere || (argument.size() > 2 && read_dashed(argument)))
    return true;
  const std::optional<Paste> paste = read_base64(argument, false);
  return paste && is_surely_base64(argument, *paste, format) &&
         (argument.ends_with('=') || makes_sense(paste->pieces.front(), format));
}

}  // namespace hpackcheck
