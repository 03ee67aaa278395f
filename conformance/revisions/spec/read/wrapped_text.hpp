// Text that may run over several lines. Print does not show whether a break swallowed a space, so
// a break matches with or without one.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/revisions/spec/read/source.hpp"
#include "conformance/story/field.hpp"

namespace hpackcheck::spec {

inline std::string as_printed(const Field& field) { return field.name + ": " + field.value; }

class WrappedText {
 public:
  WrappedText() = default;
  WrappedText(std::string_view text, std::size_t line) { add(text, line); }

  void add(std::string_view text, std::size_t line);
  // The last line ends in a backslash.
  bool is_open() const { return !parts_.empty() && parts_.back().text.ends_with('\\'); }

  std::size_t line() const { return parts_.empty() ? 0 : parts_.front().line; }
  std::size_t line_count() const { return parts_.size(); }
  std::size_t last_line() const { return parts_.empty() ? 0 : parts_.back().line; }

  // The line on which it first differs, if it does.
  std::optional<std::size_t> departure(std::string_view actual) const;
  std::optional<std::size_t> departure(const Field& actual) const {
    return departure(as_printed(actual));
  }

  // The likeliest reading: a space at each break that has no backslash.
  std::string joined() const;
  Field field() const;

 private:
  std::string_view content(std::size_t part) const;

  std::vector<Cell> parts_;
};

}  // namespace hpackcheck::spec
