// Text taken apart into numbered lines.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

namespace hpackcheck {

inline constexpr std::string_view kBlanks = " \t\r";

inline std::string_view without_leading(std::string_view text, std::string_view unwanted) {
  return text.substr(std::min(text.find_first_not_of(unwanted), text.size()));
}

inline std::string_view trimmed(std::string_view text) {
  text = without_leading(text, kBlanks);
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

// Removes the first line from the text, and returns it without its end.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

inline std::size_t line_at(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  return 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
}

struct Line {
  std::string_view text;  // Trimmed.
  std::size_t number;
};

// Lines that no blank line separates.
using Paragraph = std::vector<Line>;

// Leaves out the lines that are comments, which do not end a paragraph.
inline std::vector<Paragraph> split_paragraphs(std::string_view text, std::size_t first_line,
                                               bool (*is_comment)(std::string_view)) {
  std::vector<Paragraph> paragraphs;
  bool open = false;
  for (std::size_t number = first_line; !text.empty(); ++number) {
    const std::string_view line = trimmed(take_line(text));
    if (line.empty()) {
      open = false;
    } else if (!is_comment(line)) {
      if (!open) paragraphs.emplace_back();
      open = true;
      paragraphs.back().push_back({line, number});
    }
  }
  return paragraphs;
}

}  // namespace hpackcheck
