// The layouts in which documents print a block. Each reader moves past what it reads, and adds it
// to the example.
#pragma once

#include "conformance/spec/example.hpp"
#include "conformance/spec/source.hpp"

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

// Notes that a line of the example's trace cannot be read, and so that the trace proves nothing.
void give_up_trace(std::size_t line, Trace& trace, Example& example);

}  // namespace hpackcheck::spec
