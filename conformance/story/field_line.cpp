#include "conformance/story/field_line.hpp"

#include <fmt/format.h>

#include "conformance/story/words.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

constexpr std::string_view kNeverIndexed = word_for(Storage::never_indexed);
constexpr std::array kMarkedTypes = {ValueType::number, ValueType::timestamp, ValueType::binary};

// Removes a last word "[mark]" from trimmed text.
bool take_mark(std::string_view& text, std::string_view mark) {
  if (!text.ends_with(']')) return false;
  const std::size_t start = text.find_last_of(kBlanks) + 1;
  if (text.substr(start) != fmt::format("[{}]", mark)) return false;
  text = trimmed(text.substr(0, start));
  return true;
}

std::string_view take_marks(std::string_view text, Field& field) {
  field.never_indexed = take_mark(text, kNeverIndexed);
  for (const ValueType type : kMarkedTypes) {
    if (field.type == ValueType::unstated && take_mark(text, word_for(type))) field.type = type;
  }
  field.never_indexed = field.never_indexed || take_mark(text, kNeverIndexed);
  field.mark_stated = field.never_indexed;
  return text;
}

std::string hex_escape(char octet) { return "\\x" + to_hex({&octet, 1}); }

std::string written_name(std::string_view name) {
  std::string text;
  for (const char octet : escaped(name)) {
    // At the start of a line these would open a comment or JSON.
    const std::string_view special = text.empty() ? " #/{[" : " :";
    text += special.find(octet) == std::string_view::npos ? std::string{octet} : hex_escape(octet);
  }
  return text;
}

std::string written_value(std::string_view value) {
  std::string text = escaped(value);
  const auto escape_at = [&text](std::size_t at) { text.replace(at, 1, hex_escape(text[at])); };
  if (text.starts_with(' ')) escape_at(0);
  if (text.ends_with(' ')) escape_at(text.size() - 1);
  Field marks;
  if (take_marks(text, marks).size() != text.size()) escape_at(text.rfind('['));
  return text;
}

}  // namespace

Field read_field_line(const Line& line, std::string_view source) {
  // A colon at the start belongs to the name, unless it stands alone.
  const bool nameless = line.text.substr(0, line.text.find_first_of(kBlanks)) == ":";
  const std::size_t colon = nameless ? 0 : line.text.find(':', 1);
  if (colon == std::string_view::npos || line.text.find_first_of(kBlanks) < colon) {
    throw InputError(source, line.number,
                     fmt::format(R"(expected "name: value", not "{}")", abridged(line.text)));
  }
  Field field;
  const std::string_view value = take_marks(trimmed(line.text.substr(colon + 1)), field);
  const auto octets_of = [&](std::string_view text) {
    if (auto octets = unescaped(text)) return std::move(*octets);
    throw InputError(source, line.number, R"(a backslash must start \xNN or be doubled)");
  };
  field.name = octets_of(line.text.substr(0, colon));
  field.value = octets_of(value);
  return field;
}

std::vector<HeaderList> read_field_lines(std::string_view text, std::string_view source) {
  const auto is_comment = [](std::string_view line) { return line.starts_with('#'); };
  std::vector<HeaderList> lists;
  for (const Paragraph& lines : split_paragraphs(text, 1, is_comment)) {
    HeaderList& list = lists.emplace_back();
    for (const Line& line : lines) list.push_back(read_field_line(line, source));
  }
  return lists;
}

std::string write_field_line(const Field& field) {
  std::string line = written_name(field.name) + ":";
  if (!field.value.empty()) line += " " + written_value(field.value);
  for (const ValueType type : kMarkedTypes) {
    if (field.type == type) line += fmt::format("  [{}]", word_for(type));
  }
  if (field.never_indexed) line += fmt::format("  [{}]", kNeverIndexed);
  return line;
}

}  // namespace hpackcheck
