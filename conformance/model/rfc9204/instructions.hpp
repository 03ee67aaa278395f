// What the three streams of QPACK say (RFC 9204, sections 4.3 to 4.5), as the wire has it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/model/findings.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck::model::rfc9204 {

inline constexpr std::uint64_t kLargestInteger = kUndisputedWideInteger;  // Section 4.1.1.
// Those of hpackcheck's own decoder.
inline constexpr Limits kLimits{.integer_value = kLargestInteger, .integer_octets = 9};
inline constexpr std::uint64_t kHeldSectionsLimit = 1024 * 1024;

// Section 4.3.
struct EncoderInstruction {
  enum class Kind : std::uint8_t {
    set_capacity,
    insert_static_name,
    insert_dynamic_name,
    insert_literal_name,
    duplicate,
  };

  Kind kind = Kind::insert_literal_name;
  Integer number{};  // The capacity, or an index.
  Text name{};
  Text value{};

  bool operator==(const EncoderInstruction&) const = default;
};

// Section 4.4.
struct DecoderInstruction {
  enum class Kind : std::uint8_t { acknowledgment, cancellation, increment };

  Kind kind = Kind::acknowledgment;
  Integer number{};  // The stream, or the increment.

  bool operator==(const DecoderInstruction&) const = default;
};

// Section 4.5.1.
struct SectionPrefix {
  Integer encoded_insert_count{};
  bool sign = false;
  Integer delta_base{};

  bool operator==(const SectionPrefix&) const = default;
};

// Sections 4.5.2 to 4.5.6.
struct FieldLine {
  enum class Kind : std::uint8_t {
    indexed_static,
    indexed_relative,
    indexed_post_base,
    static_name,
    relative_name,
    post_base_name,
    literal_name,
  };

  Kind kind = Kind::literal_name;
  Integer index{};
  Text name{};
  Text value{};
  bool never_indexed = false;

  bool operator==(const FieldLine&) const = default;
};

// These write what they are told, valid or not. Nothing if the wire has no way to say it.
std::optional<std::string> write(const EncoderInstruction& instruction, const Format& format,
                                 Context context = Context::request);
std::optional<std::string> write(const DecoderInstruction& instruction);
std::optional<std::string> write(const SectionPrefix& prefix);
std::optional<std::string> write(const FieldLine& line, const Format& format,
                                 Context context = Context::request);

// Section 4.5.1.1, for an encoder.
std::uint64_t encode_insert_count(std::uint64_t required_insert_count,
                                  std::uint64_t max_table_capacity);
// The same for a decoder. Nothing if no encoder could have written it.
std::optional<std::uint64_t> decode_insert_count(std::uint64_t encoded,
                                                 std::uint64_t max_table_capacity,
                                                 std::uint64_t insert_count);

template <typename Element>
struct Placed {
  Element element{};
  std::size_t offset = 0;
  std::size_t length = 0;
};

// Syntax alone: the complete elements, as far as it holds. Octets that end inside an element give
// the fault "truncated". Writing an element gives its octets again.
template <typename Element>
struct Parsed {
  std::vector<Placed<Element>> elements{};
  std::vector<Span> spans{};
  Findings findings{};
};
struct ParsedSection : Parsed<FieldLine> {
  std::optional<Placed<SectionPrefix>> prefix{};
};

Parsed<EncoderInstruction> parse_encoder_stream(std::string_view octets, const Format& format,
                                                const Limits& limits, bool annotate);
Parsed<DecoderInstruction> parse_decoder_stream(std::string_view octets, const Format& format,
                                                const Limits& limits, bool annotate);
ParsedSection parse_section(std::string_view octets, const Format& format, const Limits& limits,
                            bool annotate);

}  // namespace hpackcheck::model::rfc9204
