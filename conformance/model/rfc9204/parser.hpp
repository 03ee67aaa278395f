// The steps of the parser, so that a decoder can judge each part of an element before the next.
#pragma once

#include <optional>
#include <string_view>

#include "conformance/model/cursor.hpp"
#include "conformance/model/hpack/syntax.hpp"
#include "conformance/model/rfc9204/layout.hpp"

namespace hpackcheck::model::rfc9204 {

// The limits must outlive it.
Cursor cursor_over(std::string_view octets, const Format& format, Context context,
                   const Limits& limits, bool annotate);

// An opening is the kind and, unless a literal name follows, the number. An octet must be there.
std::optional<EncoderInstruction> read_encoder_opening(Cursor& cursor);
std::optional<FieldLine> read_line_opening(Cursor& cursor);
bool read_line_strings(Cursor& cursor, FieldLine& line);

// These too need an octet. A lenient reading goes on past a fault of Huffman coding.
std::optional<EncoderInstruction> read_encoder_instruction(Cursor& cursor, hpack::Strings strings);
std::optional<DecoderInstruction> read_decoder_instruction(Cursor& cursor);

// The two halves of a section's prefix.
bool read_encoded_insert_count(Cursor& cursor, SectionPrefix& prefix);
bool read_delta_base(Cursor& cursor, SectionPrefix& prefix);

}  // namespace hpackcheck::model::rfc9204
