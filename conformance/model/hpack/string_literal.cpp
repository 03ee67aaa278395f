#include "conformance/model/hpack/string_literal.hpp"

#include <algorithm>
#include <utility>

#include "conformance/model/findings.hpp"
#include "conformance/model/hpack/integer.hpp"

namespace hpackcheck::model::hpack {
namespace {

constexpr unsigned kHuffmanFlag = 0x80;
constexpr std::uint32_t kEos = 256;

void object_to_length(Cursor& cursor, std::size_t start, const std::string& finding) {
  add_objection(cursor.findings(), {"string-too-long", start, cursor.sections().strings,
                                    finding + " passes the limit of " +
                                        count_of(cursor.limits().string_length, "octet")});
}

void fail_in_data(Cursor& cursor, const char* role, const Integer& length, bool huffman) {
  const std::size_t start = cursor.offset();
  const std::string_view data = cursor.take(cursor.remaining());
  add_fault(cursor.findings(), {"truncated", cursor.offset(), cursor.sections().strings,
                                "the block ends after " + count_of(data.size(), "octet") +
                                    " of a " + role + " of length " + describe(length)});
  if (cursor.annotating()) {
    cursor.annotate(start, std::string(role) + ", cut short",
                    huffman ? std::nullopt : std::optional<std::string>(data));
  }
}

}  // namespace

std::optional<Text> StringLiterals::read(Cursor& cursor, const char* role) const {
  const std::size_t start = cursor.offset();
  if (cursor.at_end()) {
    add_fault(cursor.findings(), {"truncated", start, cursor.sections().strings,
                                  std::string("the block ends before a literal's ") + role});
    return std::nullopt;
  }
  Text text;
  text.huffman = kind_ != Strings::raw && (cursor.peek() & kHuffmanFlag) != 0;
  const std::optional<Integer> length = read_length(cursor, role, text.huffman);
  if (!length) return std::nullopt;
  if (length->padding > 0) text.length = length;
  check_declared_length(cursor, start, *length, text.huffman);
  if (length->value > cursor.remaining()) {
    fail_in_data(cursor, role, *length, text.huffman);
    return std::nullopt;
  }

  const std::size_t data_start = cursor.offset();
  const std::string_view data = cursor.take(length->value);
  if (text.huffman) {
    read_huffman_data(cursor, start, data, text);
  } else {
    text.octets = data;
  }
  if (cursor.annotating()) {
    const char* remark = text.verbatim ? ", as far as it decodes" : "";
    cursor.annotate(data_start, std::string(role) + remark, text.octets);
  }
  if (cursor.findings().fault) return std::nullopt;
  return text;
}

std::optional<Integer> StringLiterals::read_length(Cursor& cursor, const char* role,
                                                   bool huffman) const {
  const std::size_t start = cursor.offset();
  std::optional<Integer> length = read_integer(cursor, prefix_bits());
  if (cursor.annotating()) {
    cursor.annotate(start, std::string(role) + " length " +
                               (length ? describe(*length) : "cut short") +
                               (huffman ? ", Huffman-coded" : ""));
  }
  return length;
}

// Our decoders refuse a string unread when its length shows that it must pass their limit.
void StringLiterals::check_declared_length(Cursor& cursor, std::size_t start, const Integer& length,
                                           bool huffman) const {
  const std::uint64_t limit = std::min(cursor.limits().string_length, kHugeInteger / 64);
  const std::uint64_t longest = huffman ? (limit * tree_.longest_code() + 7) / 8 : limit;
  if (length.value > longest) {
    object_to_length(cursor, start, "a string of declared length " + describe(length));
  }
  if (length.value > kUndisputedLength) add_latitude(cursor.findings(), kLongStringReason);
}

// The cursor is already past the data. The string ends at an EOS: no reading makes it shorter, so
// no decoder keeps more entries in its table.
void StringLiterals::read_huffman_data(Cursor& cursor, std::size_t start, std::string_view data,
                                       Text& text) const {
  BitReader bits(data);
  BitReader rest = bits;
  HuffmanTree::Result next = tree_.read_symbol(bits);
  while (next.status == HuffmanTree::Status::symbol && next.symbol < kEos) {
    text.octets.push_back(static_cast<char>(next.symbol));
    rest = bits;
    next = tree_.read_symbol(bits);
  }
  if (text.octets.size() > cursor.limits().string_length) {
    object_to_length(cursor, start, "a string of " + count_of(text.octets.size(), "octet"));
  }

  const bool has_eos = next.status == HuffmanTree::Status::symbol;
  std::optional<Fault> flaw =
      has_eos ? Fault{"huffman-eos", cursor.offset() - 1 - bits.remaining() / 8,
                      cursor.sections().strings, "a Huffman-coded string holds the EOS symbol"}
              : check_padding(cursor, rest);
  if (!flaw) return;
  text.verbatim = data;
  Findings& findings = cursor.findings();
  if (kind_ == Strings::strict_huffman) {
    add_fault(findings, std::move(*flaw));
    return;
  }
  add_objection(findings, std::move(*flaw));
  // Every tolerant decoder drops a few stray bits, but each has its own way with more.
  if (has_eos || rest.remaining() > 7) findings.fields_uncertain = findings.state_uncertain = true;
}

// What follows the last whole symbol is at most seven bits, and the start of EOS.
std::optional<Fault> StringLiterals::check_padding(const Cursor& cursor, BitReader padding) const {
  if (padding.remaining() > 7) {
    return Fault{"huffman-padding-too-long", cursor.offset() - 1, cursor.sections().strings,
                 count_of(padding.remaining(), "bit") +
                     " follow the last Huffman symbol, and padding is at most 7"};
  }
  const auto length = static_cast<unsigned>(padding.remaining());
  if (padding.read_bits(length) == padding_of(length)) return std::nullopt;
  return Fault{"huffman-padding-invalid", cursor.offset() - 1, cursor.sections().strings,
               "the Huffman padding of " + count_of(length, "bit") + " is not the start of EOS"};
}

// The most significant bits of EOS; ones if an edited table has too few of them.
std::uint32_t StringLiterals::padding_of(unsigned length) const {
  const std::uint32_t ones = (1U << length) - 1;
  if (length == 0 || !has_code(code_, kEos) || code_[kEos].length < length) return ones;
  return (code_[kEos].bits >> (code_[kEos].length - length)) & ones;
}

std::optional<std::string> StringLiterals::huffman_encode(std::string_view octets) const {
  BitWriter bits;
  for (const char octet : octets) {
    if (!bits.write_symbol(code_, static_cast<unsigned char>(octet))) return std::nullopt;
  }
  bits.write_bits(padding_of(bits.spare_bits()), bits.spare_bits());
  return bits.octets();
}

bool StringLiterals::write(const Text& text, std::string& wire) const {
  const bool huffman = text.huffman && kind_ != Strings::raw;
  std::optional<std::string> data = text.verbatim;
  if (!data) data = huffman ? huffman_encode(text.octets) : text.octets;
  if (!data) return false;
  const Integer length = text.length.value_or(Integer{.value = data->size()});
  if (!write_integer(length, huffman ? kHuffmanFlag : 0, prefix_bits(), wire)) return false;
  wire += *data;
  return true;
}

}  // namespace hpackcheck::model::hpack
