#include "conformance/model/rfc9204/parser.hpp"

#include <string>
#include <utility>

#include "conformance/model/hpack/integer.hpp"
#include "conformance/model/hpack/string_literal.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

bool read_number(Cursor& cursor, unsigned prefix_bits, std::string_view title, Integer& number) {
  std::optional<Integer> read = hpack::read_integer(cursor, prefix_bits);
  if (cursor.annotating()) {
    cursor.add_span(std::string(title) + (read ? hpack::describe(*read) : "cut short"));
  }
  if (read) number = std::move(*read);
  return read.has_value();
}

bool read_opening_number(Cursor& cursor, const Layout& layout, Integer& number) {
  return layout.has_name() || read_number(cursor, layout.free_bits, layout.title, number);
}

// Section 4.1.2: the name shares its first octet with the pattern.
std::optional<Text> read_name(Cursor& cursor, const Layout& layout, hpack::Strings strings,
                              std::string_view remark) {
  const auto head = hpack::read_string_head(cursor, strings, "name", layout.free_bits);
  if (cursor.annotating()) cursor.last_span().meaning.insert(0, layout.title).append(remark);
  return head ? hpack::read_string_data(cursor, strings, "name", *head) : std::nullopt;
}

template <typename Element>
bool read_strings(Cursor& cursor, hpack::Strings strings, Element& element,
                  std::string_view remark = {}) {
  const Layout& layout = layout_of(element.kind);
  if (layout.has_name()) {
    std::optional<Text> name = read_name(cursor, layout, strings, remark);
    if (!name) return false;
    element.name = std::move(*name);
  }
  if (layout.has_value()) {
    std::optional<Text> value = hpack::read_string(cursor, strings, "value");
    if (!value) return false;
    element.value = std::move(*value);
  }
  return true;
}

std::string_view remark_on(const FieldLine& line) {
  return line.never_indexed ? ", never indexed" : "";
}

bool prefix_goes_on(Cursor& cursor, const char* part) {
  if (!cursor.at_end()) return true;
  cursor.fail(
      {"truncated", cursor.offset(), "4.5.1", std::string("the section ends before its ") + part});
  return false;
}

template <typename Element, typename Read>
void read_elements(Cursor& cursor, Read read, Parsed<Element>& parsed) {
  while (!cursor.at_end() && !cursor.findings().fault) {
    const std::size_t start = cursor.offset();
    if (std::optional<Element> element = read(cursor)) {
      parsed.elements.push_back({std::move(*element), start, cursor.offset() - start});
    }
  }
  ParsedBlock block = cursor.finish();
  parsed.spans = std::move(block.spans);
  parsed.findings = std::move(block.findings);
}

}  // namespace

Cursor cursor_over(std::string_view octets, const Format& format, Context context,
                   const Limits& limits, bool annotate) {
  Cursor cursor(octets, format.properties().sections, format.code(context), limits, annotate);
  cursor.use_wide_integers();
  return cursor;
}

std::optional<EncoderInstruction> read_encoder_opening(Cursor& cursor) {
  EncoderInstruction instruction{.kind = kind_of<EncoderInstruction::Kind>(cursor.peek())};
  if (!read_opening_number(cursor, layout_of(instruction.kind), instruction.number)) return {};
  return instruction;
}

std::optional<FieldLine> read_line_opening(Cursor& cursor) {
  FieldLine line{.kind = kind_of<FieldLine::Kind>(cursor.peek())};
  const Layout& layout = layout_of(line.kind);
  line.never_indexed = (cursor.peek() & layout.never_indexed_flag) != 0;
  if (!read_opening_number(cursor, layout, line.index)) return {};
  if (cursor.annotating() && !layout.has_name()) cursor.last_span().meaning += remark_on(line);
  return line;
}

bool read_line_strings(Cursor& cursor, FieldLine& line) {
  return read_strings(cursor, hpack::Strings::strict_huffman, line, remark_on(line));
}

std::optional<EncoderInstruction> read_encoder_instruction(Cursor& cursor, hpack::Strings strings) {
  std::optional<EncoderInstruction> instruction = read_encoder_opening(cursor);
  if (!instruction || !read_strings(cursor, strings, *instruction)) return {};
  return instruction;
}

std::optional<DecoderInstruction> read_decoder_instruction(Cursor& cursor) {
  DecoderInstruction instruction{.kind = kind_of<DecoderInstruction::Kind>(cursor.peek())};
  if (!read_opening_number(cursor, layout_of(instruction.kind), instruction.number)) return {};
  return instruction;
}

bool read_encoded_insert_count(Cursor& cursor, SectionPrefix& prefix) {
  return prefix_goes_on(cursor, "Required Insert Count") &&
         read_number(cursor, 8, "encoded insert count ", prefix.encoded_insert_count);
}

bool read_delta_base(Cursor& cursor, SectionPrefix& prefix) {
  if (!prefix_goes_on(cursor, "Delta Base")) return false;
  prefix.sign = (cursor.peek() & kSignFlag) != 0;
  return read_number(cursor, 7, prefix.sign ? "sign 1, Delta Base " : "sign 0, Delta Base ",
                     prefix.delta_base);
}

std::optional<std::uint64_t> decode_insert_count(std::uint64_t encoded,
                                                 std::uint64_t max_table_capacity,
                                                 std::uint64_t insert_count) {
  if (encoded == 0) return 0;
  const std::uint64_t max_entries = max_table_capacity / kEntryOverhead;
  const std::uint64_t full_range = 2 * max_entries;
  if (encoded > full_range) return std::nullopt;
  const std::uint64_t max_value = insert_count + max_entries;
  const std::uint64_t max_wrapped = max_value / full_range * full_range;
  std::uint64_t required = max_wrapped + encoded - 1;
  if (required > max_value) {
    if (required <= full_range) return std::nullopt;
    required -= full_range;
  }
  if (required == 0) return std::nullopt;
  return required;
}

Parsed<EncoderInstruction> parse_encoder_stream(std::string_view octets, const Format& format,
                                                const Limits& limits, bool annotate) {
  Cursor cursor = cursor_over(octets, format, Context::request, limits, annotate);
  Parsed<EncoderInstruction> parsed;
  const auto read = [](Cursor& at) {
    return read_encoder_instruction(at, hpack::Strings::strict_huffman);
  };
  read_elements(cursor, read, parsed);
  return parsed;
}

Parsed<DecoderInstruction> parse_decoder_stream(std::string_view octets, const Format& format,
                                                const Limits& limits, bool annotate) {
  Cursor cursor = cursor_over(octets, format, Context::request, limits, annotate);
  Parsed<DecoderInstruction> parsed;
  read_elements(cursor, read_decoder_instruction, parsed);
  return parsed;
}

ParsedSection parse_section(std::string_view octets, const Format& format, const Limits& limits,
                            bool annotate) {
  Cursor cursor = cursor_over(octets, format, Context::request, limits, annotate);
  ParsedSection parsed;
  SectionPrefix prefix;
  if (read_encoded_insert_count(cursor, prefix) && read_delta_base(cursor, prefix)) {
    parsed.prefix = {std::move(prefix), 0, cursor.offset()};
  }
  const auto read = [](Cursor& at) {
    std::optional<FieldLine> line = read_line_opening(at);
    if (line && !read_line_strings(at, *line)) line.reset();
    return line;
  };
  read_elements<FieldLine>(cursor, read, parsed);
  return parsed;
}

}  // namespace hpackcheck::model::rfc9204
