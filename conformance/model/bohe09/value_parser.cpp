// Reads the value of "Header Values".
#include <array>

#include "conformance/model/bohe09/grammar.hpp"
#include "conformance/model/bohe09/header_block.hpp"
#include "conformance/model/bohe09/text_code.hpp"
#include "conformance/model/bohe09/typed_text.hpp"
#include "conformance/model/bohe09/uvarint.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

// "Literal Header Group": a length SHOULD NOT be larger.
constexpr std::uint64_t kLongestAdvisedLength = 0xffff;

std::string describe_padding(const Integer& integer) {
  return integer.padding == 0 ? "" : ", with " + count_of(integer.padding, "padding octet");
}

std::optional<Prefix> read_value_prefix(Cursor& cursor) {
  constexpr std::array<const char*, 4> kTypeNames = {"text", "number", "timestamp", "binary"};
  const auto octet = read_octet(cursor, "a value prefix");
  if (!octet) return std::nullopt;
  const Prefix prefix = Prefix::from_octet(*octet);
  if (cursor.annotating()) {
    std::string meaning = std::string(kTypeNames[prefix.type]) + " value";
    if (prefix.instances > 1) meaning += " of " + std::to_string(prefix.instances) + " instances";
    cursor.add_span(prefix.flag ? meaning + ", reserved bit set" : meaning);
  }
  if (!prefix.flag) return prefix;
  cursor.fail({"reserved-bit-set", cursor.offset() - 1, topic::kValues,
               "the third bit of a value prefix is set"});
  return std::nullopt;
}

// Numeric and timestamp values.
bool read_number(Cursor& cursor, ValueType type, Integer& number) {
  const auto read = read_uvarint(cursor, UvarintUse::value);
  if (!read) return false;
  number = *read;
  if (cursor.annotating()) {
    const std::string meaning =
        type == ValueType::number ? "number" : std::to_string(number.value) + " ms after the epoch";
    cursor.add_span(meaning + describe_padding(number), typed_text(type, number.value));
  }
  return true;
}

// A length, and the octets that it counts. More than `longest` must decode to too long a string.
std::optional<std::string_view> read_counted_octets(Cursor& cursor, std::uint64_t longest,
                                                    const char* what, Text& text) {
  const std::size_t offset = cursor.offset();
  const auto length = read_uvarint(cursor, UvarintUse::length);
  if (!length) return std::nullopt;
  if (length->padding > 0) text.length = length;
  if (cursor.annotating()) {
    cursor.add_span("length " + std::to_string(length->value) + describe_padding(*length));
  }
  if (length->value > kLongestAdvisedLength) {
    cursor.allow_rejection_of_length("a string's encoded length is above 0xFFFF");
  }
  if (length->value > longest) {
    cursor.object({"string-too-long", offset, topic::kValues,
                   std::string(what) + " declares " + std::to_string(length->value) +
                       " octets, too many for the limit of " +
                       std::to_string(cursor.limits().string_length)});
  }
  return read_octets(cursor, length->value, what);
}

// Each instance has a length of its own (docs/formats.md).
bool read_binary(Cursor& cursor, Text& binary) {
  const auto octets =
      read_counted_octets(cursor, cursor.limits().string_length, "a binary value", binary);
  if (!octets) return false;
  binary.octets = *octets;
  cursor.add_span("raw octets", binary.octets);
  return true;
}

bool read_text(Cursor& cursor, Text& text) {
  const std::uint64_t limit = cursor.limits().string_length;
  const auto encoded =
      read_counted_octets(cursor, longest_encoding(cursor.code(), limit), "a text", text);
  if (!encoded) return false;
  const std::size_t start = cursor.offset() - encoded->size();
  const bool sound = decode_text(cursor, *encoded, text.octets);
  cursor.add_span(sound ? "Huffman-coded text" : "text, as far as it can be read", text.octets);
  if (sound && text.octets.size() > limit) {
    cursor.object({"string-too-long", start, topic::kValues,
                   "a text decodes to " + std::to_string(text.octets.size()) +
                       " octets, above the limit of " + std::to_string(limit)});
  }
  return sound;
}

bool read_instance(Cursor& cursor, Instruction& literal) {
  if (is_uvarint_type(literal.type)) {
    return read_number(cursor, literal.type, literal.numbers.emplace_back());
  }
  Text& value = literal.values.emplace_back();
  return literal.type == ValueType::binary ? read_binary(cursor, value) : read_text(cursor, value);
}

}  // namespace

bool read_value(Cursor& cursor, Instruction& literal) {
  const auto prefix = read_value_prefix(cursor);
  if (!prefix) return false;
  literal.type = kValueTypes[prefix->type];
  for (std::size_t instance = 0; instance < prefix->instances; ++instance) {
    if (!read_instance(cursor, literal)) return false;
  }
  return true;
}

}  // namespace hpackcheck::model::bohe09
