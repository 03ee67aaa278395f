#include "conformance/revisions/spec/read/wrapped_text.hpp"

#include "conformance/support/lines.hpp"

namespace hpackcheck::spec {

void WrappedText::add(std::string_view text, std::size_t line) {
  parts_.push_back({std::string(trimmed(text)), line});
}

std::string_view WrappedText::content(std::size_t part) const {
  std::string_view text = parts_[part].text;
  if (part + 1 < parts_.size() && text.ends_with('\\')) text.remove_suffix(1);
  return text;
}

std::optional<std::size_t> WrappedText::departure(std::string_view actual) const {
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    const std::string_view text = trimmed(content(part));
    actual = without_leading(actual, " ");
    if (!actual.starts_with(text)) return parts_[part].line;
    actual.remove_prefix(text.size());
  }
  if (trimmed(actual).empty()) return std::nullopt;
  return last_line();
}

std::string WrappedText::joined() const {
  std::string text;
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    if (part > 0 && !parts_[part - 1].text.ends_with('\\')) text += ' ';
    text += content(part);
  }
  return text;
}

Field WrappedText::field() const {
  const std::string text = joined();
  const std::size_t colon = text.find(':', 1);
  if (colon == std::string::npos) return {text};
  return {text.substr(0, colon), text.substr(colon + (text[colon + 1] == ' ' ? 2 : 1))};
}

}  // namespace hpackcheck::spec
