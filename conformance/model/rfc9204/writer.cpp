#include "conformance/model/hpack/integer.hpp"
#include "conformance/model/hpack/string_literal.hpp"
#include "conformance/model/rfc9204/layout.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

template <typename Element>
std::optional<std::string> write_element(const Element& element, const Integer& number,
                                         unsigned flags, const HuffmanTable& code) {
  constexpr hpack::Strings kStrings = hpack::Strings::strict_huffman;
  const Layout& layout = layout_of(element.kind);
  const unsigned pattern = layout.pattern | flags;
  std::string wire;
  const bool opened =
      layout.has_name()
          ? hpack::write_string(element.name, kStrings, code, wire, pattern, layout.free_bits)
          : hpack::write_integer(number, pattern, layout.free_bits, wire);
  if (!opened) return {};
  if (layout.has_value() && !hpack::write_string(element.value, kStrings, code, wire)) return {};
  return wire;
}

}  // namespace

std::optional<std::string> write(const EncoderInstruction& instruction, const Format& format,
                                 Context context) {
  return write_element(instruction, instruction.number, 0, format.tables().code(context));
}

std::optional<std::string> write(const DecoderInstruction& instruction) {
  const Layout& layout = layout_of(instruction.kind);
  std::string wire;
  if (!hpack::write_integer(instruction.number, layout.pattern, layout.free_bits, wire)) return {};
  return wire;
}

std::optional<std::string> write(const SectionPrefix& prefix) {
  std::string wire;
  if (!hpack::write_integer(prefix.encoded_insert_count, 0, 8, wire)) return {};
  if (!hpack::write_integer(prefix.delta_base, prefix.sign ? kSignFlag : 0, 7, wire)) return {};
  return wire;
}

std::optional<std::string> write(const FieldLine& line, const Format& format, Context context) {
  const unsigned flag = layout_of(line.kind).never_indexed_flag;
  if (line.never_indexed && flag == 0) return {};
  return write_element(line, line.index, line.never_indexed ? flag : 0,
                       format.tables().code(context));
}

// Where no entry fits, only 0 has a valid form.
std::uint64_t encode_insert_count(std::uint64_t required_insert_count,
                                  std::uint64_t max_table_capacity) {
  const std::uint64_t max_entries = max_table_capacity / kEntryOverhead;
  if (required_insert_count == 0) return 0;
  if (max_entries == 0) return required_insert_count + 1;
  return required_insert_count % (2 * max_entries) + 1;
}

}  // namespace hpackcheck::model::rfc9204
