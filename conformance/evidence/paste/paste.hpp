// Octets as people paste them (docs/evidence.md).
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/evidence/form.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck {

struct Paste {
  std::vector<std::string> pieces{};  // One for each literal or paragraph.
  std::string writing{};              // "hex", "base64", "arrays of decimal numbers"
  bool joins_lines = false;           // Some piece had several lines, which might have been pieces.
};

struct PasteOptions {
  std::optional<Form> form{};
  bool piece_per_line = false;
  bool is_one_piece = false;  // Blank lines do not divide hex.
};

bool has_fence(std::string_view text);
// Of a bug report in Markdown, only what is fenced. The lines keep their numbers.
std::string without_prose(std::string_view text);

// Throws InputError. The format only helps to choose between two readings.
Paste read_paste(std::string_view text, std::string_view source, const PasteOptions& options,
                 const model::Format& format);

// As opposed to the name of a file that is missing.
bool looks_like_paste(std::string_view argument, const model::Format& format);

// Arrays and strings, as languages write and print them. It has no pieces if there are none.
Paste read_literals(std::string_view text, std::string_view source, std::optional<Form> form,
                    const model::Format& format);

}  // namespace hpackcheck
