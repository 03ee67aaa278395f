#include "conformance/model/bohe09/text_code.hpp"

#include <limits>
#include <utility>

#include "conformance/model/bohe09/utf8.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

using Ending = DecodedText::Ending;

// HUFFMAN_EOF is printed as 101001, which the tables give to this symbol (docs/errata.md).
constexpr std::uint32_t kEof = 127;
constexpr unsigned kContinuationBits = 6;

Ending read_character(std::uint32_t leading_octet, BitReader& bits, std::string& text) {
  const auto count = continuation_count(leading_octet);
  if (!count) return Ending::not_utf8;
  std::string character(1, static_cast<char>(leading_octet));
  while (character.size() <= *count) {
    if (bits.remaining() < kContinuationBits) return Ending::no_eof;
    character.push_back(static_cast<char>(0x80U | bits.read_bits(kContinuationBits)));
  }
  if (*count > 0 && !is_valid_utf8(character)) return Ending::not_utf8;
  text += character;
  return Ending::well_formed;
}

// "Wire Format", padding-to-nearest-byte.
Ending read_padding(BitReader& bits) {
  if (bits.remaining() >= 8) {
    bits.read_bits(8);  // To end up in the first octet too many.
    return Ending::padding_too_long;
  }
  const auto length = static_cast<unsigned>(bits.remaining());
  return bits.read_bits(length) == 0 ? Ending::well_formed : Ending::padding_not_zero;
}

Ending read_text(const HuffmanTree& tree, BitReader& bits, std::string& text) {
  while (true) {
    const auto [status, symbol] = tree.read_symbol(bits);
    if (status == HuffmanTree::Status::out_of_bits) return Ending::no_eof;
    if (status == HuffmanTree::Status::unassigned) return Ending::no_such_code;
    if (symbol == kEof) return read_padding(bits);
    const Ending ending = read_character(symbol, bits, text);
    if (ending != Ending::well_formed) return ending;
  }
}

// Takes the first character off the text.
bool write_character(const HuffmanTable& table, std::string_view& text, BitWriter& bits) {
  const unsigned leading_octet = static_cast<unsigned char>(text.front());
  const auto count = continuation_count(leading_octet);
  if (leading_octet == kEof || !count || *count >= text.size()) return false;
  if (!bits.write_symbol(table, leading_octet)) return false;
  for (const char octet : text.substr(1, *count)) {
    if (!is_continuation(octet)) return false;
    bits.write_bits(static_cast<unsigned char>(octet), kContinuationBits);
  }
  text.remove_prefix(1 + *count);
  return true;
}

}  // namespace

TextCode::TextCode(HuffmanTable table) : table_(std::move(table)), tree_(table_) {}

DecodedText TextCode::decode(std::string_view encoded) const {
  BitReader bits(encoded);
  DecodedText decoded;
  decoded.ending = read_text(tree_, bits, decoded.octets);
  decoded.octets_read = (bits.position() + 7) / 8;
  return decoded;
}

std::optional<std::string> TextCode::encode(std::string_view text) const {
  BitWriter bits;
  while (!text.empty()) {
    if (!write_character(table_, text, bits)) return std::nullopt;
  }
  if (!bits.write_symbol(table_, kEof)) return std::nullopt;
  return bits.octets();
}

std::uint64_t TextCode::longest_encoding(std::uint64_t text_length) const {
  constexpr std::uint64_t kUnbounded = std::numeric_limits<std::uint64_t>::max();
  if (text_length > kUnbounded / 64) return kUnbounded;
  return ((text_length + 1) * tree_.longest_code() + 7) / 8;
}

}  // namespace hpackcheck::model::bohe09
