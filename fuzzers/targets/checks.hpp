// The body of each target. They throw Finding.
#pragma once

#include <string_view>

#include "conformance/model/format.hpp"
#include "fuzzers/mutator/connection.hpp"

namespace hpackcheck::fuzz {

void check_decoder(const model::Format& format, const Connection& connection);
void check_encoder(const model::Format& format, const Connection& connection);

void check_first_line(std::string_view input);
void check_hex_input(std::string_view input);
void check_story_reader(std::string_view input);
void check_spec_reader(std::string_view input);
void check_protocol_requests(std::string_view input);
void check_protocol_answers(std::string_view input);

}  // namespace hpackcheck::fuzz
