// The parts of an example: its block in each layout, its header lists, tables and reference sets.
// Each reader moves past what it reads; those of a block add it to the example.
#pragma once

#include "conformance/revisions/spec/read/example.hpp"
#include "conformance/revisions/spec/read/tables.hpp"

namespace hpackcheck::spec {

// 8286 8441 0f77 | ...A.w
// After a label that announces a dump, a row may be damaged or lack its text column.
bool starts_dump(const SourceLine& line, bool announced);
void read_dump(const Lines& lines, std::size_t& at, Example& example);

// 82             | == Indexed - Add ==
bool starts_column_trace(const SourceLine& line, bool announced);
void read_column_trace(const Lines& lines, std::size_t& at, Example& example);

// 0x04 (literal header with incremental indexing, name index = 3), with strings as they are.
// This is the dump and the trace in one.
bool starts_annotated_octets(const SourceLine& line);
void read_annotated_octets(const Lines& lines, std::size_t& at, Example& example);

// INDEX_OPCODE:, then lines of "key: value".
bool starts_opcode_tree(const SourceLine& line);
void read_opcode_tree(const Lines& lines, std::size_t& at, Example& example);

// stream_id: 1 group_id: 1, then lines of {'opcode': 'stoggl', 'index': 1}.
bool starts_opcode_list(const SourceLine& line);
void read_opcode_list(const Lines& lines, std::size_t& at, Example& example);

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
