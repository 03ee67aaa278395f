// Text taken apart into numbered lines.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

namespace hpackcheck {

inline constexpr std::size_t kNowhere = std::string_view::npos;
inline constexpr std::string_view kBlanks = " \t\r";

inline std::string_view without_leading(std::string_view text, std::string_view unwanted) {
  return text.substr(std::min(text.find_first_not_of(unwanted), text.size()));
}

inline std::string_view trimmed(std::string_view text) {
  text = without_leading(text, kBlanks);
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

// Removes all up to the first separator from the text, and returns it without that.
inline std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

inline std::string_view take_line(std::string_view& text) { return take_until(text, '\n'); }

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
template <typename Visit>
void for_each_paragraph(std::string_view text, std::size_t first_line,
                        bool (*is_comment)(std::string_view), Visit visit) {
  Paragraph lines;
  for (std::size_t number = first_line; !text.empty() || !lines.empty(); ++number) {
    const std::string_view line = trimmed(take_line(text));
    if (!line.empty() && !is_comment(line)) lines.push_back({line, number});
    if (!line.empty() || lines.empty()) continue;
    visit(lines);
    lines.clear();
  }
}

inline std::vector<Paragraph> split_paragraphs(std::string_view text, std::size_t first_line,
                                               bool (*is_comment)(std::string_view)) {
  std::vector<Paragraph> paragraphs;
  for_each_paragraph(text, first_line, is_comment,
                     [&](const Paragraph& lines) { paragraphs.push_back(lines); });
  return paragraphs;
}

}  // namespace hpackcheck
