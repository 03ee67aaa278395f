#include "conformance/model/hpack/string_literal.hpp"

#include <algorithm>
#include <utility>

#include "conformance/model/hpack/integer.hpp"

namespace hpackcheck::model::hpack {
namespace {

unsigned huffman_flag(unsigned first_bits) { return 1U << (first_bits - 1); }

unsigned length_prefix_bits(Strings kind, unsigned first_bits) {
  return kind == Strings::raw ? first_bits : first_bits - 1;
}

void object_to_length(Cursor& cursor, std::size_t start, const std::string& finding) {
  cursor.object(
      {"string-too-long", start, cursor.sections().strings,
       finding + " passes the limit of " + count_of(cursor.limits().string_length, "octet")});
}

void fail_in_data(Cursor& cursor, const char* role, const Integer& length, bool huffman) {
  const std::string_view data = cursor.take(cursor.remaining());
  cursor.fail({"truncated", cursor.offset(), cursor.sections().strings,
               "the block ends after " + count_of(data.size(), "octet") + " of a " + role +
                   " of length " + describe(length)});
  cursor.add_span(std::string(role) + ", cut short", huffman ? std::nullopt : std::optional(data));
}

// Our decoders refuse a string unread when its length shows that it must pass their limit.
void check_declared_length(Cursor& cursor, std::size_t start, const Integer& length, bool huffman) {
  const std::uint64_t limit = std::min(cursor.limits().string_length, kHugeInteger / 64);
  const std::uint64_t longest = huffman ? (limit * cursor.code().longest_code() + 7) / 8 : limit;
  if (length.value > longest) {
    object_to_length(cursor, start, "a string of declared length " + describe(length));
  }
  if (length.value > kUndisputedLength) cursor.allow_rejection_of_length(kLongStringReason);
}

// The most significant bits of EOS; ones if an edited table has too few of them.
std::uint32_t padding_of(const HuffmanTable& code, unsigned length) {
  const std::uint32_t ones = (1U << length) - 1;
  if (length == 0 || !has_code(code, kEos) || code[kEos].length < length) return ones;
  return (code[kEos].bits >> (code[kEos].length - length)) & ones;
}

// What follows the last whole symbol is at most seven bits, and the start of EOS.
std::optional<Fault> check_padding(const Cursor& cursor, BitReader padding) {
  if (padding.remaining() > 7) {
    return Fault{"huffman-padding-too-long", cursor.offset() - 1, cursor.sections().strings,
                 count_of(padding.remaining(), "bit") +
                     " follow the last Huffman symbol, and padding is at most 7"};
  }
  const auto length = static_cast<unsigned>(padding.remaining());
  if (padding.read_bits(length) == padding_of(cursor.code().table(), length)) return std::nullopt;
  return Fault{"huffman-padding-invalid", cursor.offset() - 1, cursor.sections().strings,
               "the Huffman padding of " + count_of(length, "bit") + " is not the start of EOS"};
}

// The cursor is already past the data. The string ends at an EOS: no reading makes it shorter, so
// no decoder keeps more entries in its table.
void read_huffman_data(Cursor& cursor, Strings kind, std::size_t start, std::string_view data,
                       Text& text) {
  BitReader bits(data);
  BitReader rest = bits;
  HuffmanCode::Result next = cursor.code().read_symbol(bits);
  while (next.status == HuffmanCode::Status::symbol && next.symbol < kEos) {
    text.octets.push_back(static_cast<char>(next.symbol));
    rest = bits;
    next = cursor.code().read_symbol(bits);
  }
  if (text.octets.size() > cursor.limits().string_length) {
    object_to_length(cursor, start, "a string of " + count_of(text.octets.size(), "octet"));
  }

  const bool has_eos = next.status == HuffmanCode::Status::symbol;
  std::optional<Fault> flaw =
      has_eos ? Fault{"huffman-eos", cursor.offset() - 1 - bits.remaining() / 8,
                      cursor.sections().strings, "a Huffman-coded string holds the EOS symbol"}
              : check_padding(cursor, rest);
  if (!flaw) return;
  text.verbatim = data;
  if (kind == Strings::strict_huffman) {
    cursor.fail(std::move(*flaw));
    return;
  }
  cursor.object(std::move(*flaw));
  Findings& findings = cursor.findings();
  // Every tolerant decoder drops a few stray bits, but each has its own way with more.
  if (has_eos || rest.remaining() > 7) findings.fields_uncertain = findings.state_uncertain = true;
}

std::optional<std::string> huffman_encode(const HuffmanTable& code, std::string_view octets) {
  BitWriter bits;
  if (!bits.write_octets(code, octets)) return std::nullopt;
  bits.write_bits(padding_of(code, bits.spare_bits()), bits.spare_bits());
  return bits.octets();
}

}  // namespace

std::optional<Text> read_string(Cursor& cursor, Strings kind, const char* role) {
  const std::optional<StringHead> head = read_string_head(cursor, kind, role);
  return head ? read_string_data(cursor, kind, role, *head) : std::nullopt;
}

std::optional<StringHead> read_string_head(Cursor& cursor, Strings kind, const char* role,
                                           unsigned first_bits) {
  const std::size_t start = cursor.offset();
  if (cursor.at_end()) {
    cursor.fail({"truncated", start, cursor.sections().strings,
                 std::string("the block ends before a literal's ") + role});
    return std::nullopt;
  }
  const bool huffman = kind != Strings::raw && (cursor.peek() & huffman_flag(first_bits)) != 0;
  std::optional<Integer> length = read_integer(cursor, length_prefix_bits(kind, first_bits));
  if (cursor.annotating()) {
    cursor.add_span(std::string(role) + " length " + (length ? describe(*length) : "cut short") +
                    (huffman ? ", Huffman-coded" : ""));
  }
  if (!length) return std::nullopt;
  return StringHead{start, huffman, std::move(*length)};
}

std::optional<Text> read_string_data(Cursor& cursor, Strings kind, const char* role,
                                     const StringHead& head) {
  Text text{.huffman = head.huffman};
  if (head.length.padding > 0) text.length = head.length;
  check_declared_length(cursor, head.offset, head.length, text.huffman);
  if (head.length.value > cursor.remaining()) {
    fail_in_data(cursor, role, head.length, text.huffman);
    return std::nullopt;
  }

  const std::string_view data = cursor.take(head.length.value);
  if (text.huffman) {
    read_huffman_data(cursor, kind, head.offset, data, text);
  } else {
    text.octets = data;
  }
  cursor.add_span(text.verbatim ? std::string(role) + ", as far as it decodes" : role, text.octets);
  if (cursor.findings().fault) return std::nullopt;
  return text;
}

bool write_string(const Text& text, Strings kind, const HuffmanTable& code, std::string& wire,
                  unsigned pattern, unsigned first_bits) {
  const bool huffman = text.huffman && kind != Strings::raw;
  std::optional<std::string> data = text.verbatim;
  if (!data) data = huffman ? huffman_encode(code, text.octets) : text.octets;
  if (!data) return false;
  const Integer length = text.length.value_or(Integer{.value = data->size()});
  if (huffman) pattern |= huffman_flag(first_bits);
  if (!write_integer(length, pattern, length_prefix_bits(kind, first_bits), wire)) return false;
  wire += *data;
  return true;
}

}  // namespace hpackcheck::model::hpack
