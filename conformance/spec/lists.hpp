// The header lists, tables and reference sets of examples. Each reader moves past what it reads.
#pragma once

#include "conformance/spec/example.hpp"
#include "conformance/spec/grid.hpp"

namespace hpackcheck::spec {

// "name: value", with a name in lower case.
bool is_field_line(const SourceLine& line);
// Whether a line could introduce a part of an example.
bool is_label(const SourceLine& line);

// Lines of "name: value" or "name, value", perhaps after an HTTP/1 request or status line.
// Only one that is `labelled` goes on after a blank line.
PrintedList read_header_list(const Lines& lines, std::size_t& at, bool labelled);

// "[  1] (s =  55) name: value", with or without the size, or "Table size:  55".
bool is_entry_line(const SourceLine& line);
PrintedList read_entries(const Lines& lines, std::size_t& at, Findings& findings);

PrintedList entries_of(const Grid& grid, std::size_t line);

}  // namespace hpackcheck::spec
