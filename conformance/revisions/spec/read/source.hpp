// A document as lines, whether it came as XML, kramdown or plain text. Page breaks and markup are
// gone; the numbers are those of the file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/revisions/spec/finding.hpp"

namespace hpackcheck::spec {

struct Cell {
  std::string text{};
  std::size_t line = 0;
};

struct SourceLine {
  enum class Kind : std::uint8_t {
    text,     // Artwork, or any line of a plain text.
    prose,    // Marked up as running text, and so never data.
    heading,  // `text` is the title.
    row,      // Of a marked-up table.
  };

  Kind kind = Kind::text;
  std::string text{};  // Trimmed, and not empty but in a heading or a row.
  std::size_t number = 0;
  std::size_t indent = 0;
  bool after_blank = false;
  bool after_page_break = false;  // Which hides whether there was a blank line.
  std::string section{};          // Of a heading, as in "C.2.1".
  std::vector<Cell> cells{};

  bool is_text() const { return kind == Kind::text; }
  bool is_heading() const { return kind == Kind::heading; }
  bool after_gap() const { return after_blank || after_page_break; }
};

using Lines = std::vector<SourceLine>;

Lines read_plain_text(std::string_view text);

// The Markdown of kramdown-rfc. What it includes from other files becomes a finding.
bool is_kramdown(std::string_view text);
Lines read_kramdown(std::string_view text, Findings& findings);

// "4.2", or "C.2.1" in the back matter.
std::string section_number(const std::vector<std::size_t>& counters, bool in_back);

// xml2rfc, version 2 or 3. What it would have to fetch from elsewhere becomes a finding. Throws
// InputError, which names `source`, if the XML is not well formed.
Lines read_xml(std::string_view text, std::string_view source, Findings& findings);

}  // namespace hpackcheck::spec
