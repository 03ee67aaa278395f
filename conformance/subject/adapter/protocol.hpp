// The lines of the adapter protocol, version 1 (docs/adapters.md).
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/subject/subject.hpp"

namespace hpackcheck::protocol {

inline constexpr std::string_view kHello = "hello 1";

// Removes the first word from `line` and returns it. It is empty at the end of the line.
std::string_view take_word(std::string_view& line);
std::optional<Field> read_field(std::string_view word);

// Each appends one line, with its line feed.
void write_opening(std::string& lines, const Opening& opening);
void write_request(std::string& lines, const Request& request);
void write_greeting(std::string& lines, const Traits& traits);
void write_answer(std::string& lines, const Answer& answer);

// What may follow `ok`.
enum class Payload { nothing, fields, octets, fields_or_blocked, section_and_inserts };
Payload payload_for(Request::Kind kind);

// What follows the word of a request, in this order.
bool has_number(Request::Kind kind);
bool has_fields(Request::Kind kind);
bool has_octets(Request::Kind kind);

// Both give nothing for a line that is not an answer. The line has no line feed.
std::optional<Traits> read_greeting(std::string_view line);
std::optional<Answer> read_answer(std::string_view line, Payload payload);

// "`ok` and one word of hex", for a message.
std::string_view describe(Payload payload);

}  // namespace hpackcheck::protocol
