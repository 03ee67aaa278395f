#include "conformance/support/spelling.hpp"

#include <cstddef>
#include <string>

namespace hpackcheck {
namespace {

std::string folded(std::string_view word) {
  std::string letters;
  for (const char letter : word) {
    if (letter == '-' || letter == '_' || letter == ' ') continue;
    letters += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return letters;
}

// An edit adds, drops or changes a letter, or swaps two neighbours.
bool within_edits(std::string_view a, std::string_view b, std::size_t edits) {
  while (!a.empty() && !b.empty() && a.front() == b.front()) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  if (a.empty() || b.empty()) return a.size() + b.size() <= edits;
  if (edits-- == 0) return false;
  const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
  return within_edits(a.substr(1), b, edits) || within_edits(a, b.substr(1), edits) ||
         within_edits(a.substr(1), b.substr(1), edits) ||
         (swapped && within_edits(a.substr(2), b.substr(2), edits));
}

std::size_t edits_allowed(std::string_view word) {
  if (word.size() <= 2) return 0;
  return word.size() < 6 ? 1 : 2;
}

}  // namespace

std::optional<std::string_view> near_miss(std::string_view word,
                                          std::span<const std::string_view> known) {
  const std::string letters = folded(word);
  for (std::size_t edits = 0; edits <= 2; ++edits) {
    for (const std::string_view candidate : known) {
      if (edits <= edits_allowed(candidate) && within_edits(letters, folded(candidate), edits)) {
        return candidate;
      }
    }
  }
  return std::nullopt;
}

}  // namespace hpackcheck
