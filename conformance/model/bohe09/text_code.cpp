#include "conformance/model/bohe09/text_code.hpp"

#include <limits>
#include <utility>

#include "conformance/model/bohe09/grammar.hpp"
#include "conformance/model/bohe09/utf8.hpp"

namespace hpackcheck::model::bohe09 {
namespace {

// HUFFMAN_EOF is printed as 101001, which the tables give to this symbol (docs/formats.md).
constexpr std::uint32_t kEof = 127;
constexpr unsigned kRawBits = 6;

class TextReader {
 public:
  TextReader(Cursor& cursor, std::string_view encoded)
      : cursor_(cursor), bits_(encoded), length_(encoded.size()) {}

  bool read(std::string& text) {
    while (true) {
      const auto [status, symbol] = cursor_.code().read_symbol(bits_);
      if (status == HuffmanCode::Status::out_of_bits) return fail_for_want_of_eof();
      if (status == HuffmanCode::Status::unassigned) {
        return fail("huffman-padding-invalid", topic::kHuffman,
                    "a text holds bits that are the code of no octet");
      }
      if (symbol == kEof) return read_padding();
      if (!read_character(symbol, text)) return false;
    }
  }

 private:
  bool read_character(std::uint32_t leading_octet, std::string& text) {
    const auto count = continuation_count(leading_octet);
    std::string character(1, static_cast<char>(leading_octet));
    while (character.size() <= count.value_or(0)) {
      if (bits_.remaining() < kRawBits) return fail_for_want_of_eof();
      character.push_back(static_cast<char>(0x80U | bits_.read_bits(kRawBits)));
    }
    if (!count || !is_valid_utf8(character)) {
      return fail("utf8-invalid", topic::kHuffman,
                  "a text decodes to an overlong form, a surrogate or no code point at all");
    }
    text += character;
    return true;
  }

  // "Wire Format", padding-to-nearest-byte.
  bool read_padding() {
    if (bits_.remaining() >= 8) {
      const std::size_t last_octet = (bits_.position() + 7) / 8;
      bits_.read_bits(8);  // To end up in the first octet too many.
      return fail("huffman-padding-too-long", topic::kWireFormat,
                  "the length of a text is " + std::to_string(length_) +
                      ", but its EOF ends in octet " + std::to_string(last_octet));
    }
    if (bits_.read_bits(static_cast<unsigned>(bits_.remaining())) == 0) return true;
    return fail("huffman-padding-invalid", topic::kWireFormat,
                "the padding after the EOF of a text is not zero");
  }

  bool fail_for_want_of_eof() {
    return fail("huffman-eof-missing", topic::kHuffman,
                "a text of length " + std::to_string(length_) + " ends before its EOF");
  }

  // In the octet that holds the last bit read.
  bool fail(const char* cause, const char* section, std::string explanation) {
    cursor_.fail(
        {cause, cursor_.offset() - 1 - bits_.remaining() / 8, section, std::move(explanation)});
    return false;
  }

  Cursor& cursor_;
  BitReader bits_;
  std::size_t length_;
};

// Takes the first character off the text.
bool write_character(const HuffmanTable& table, std::string_view& text, BitWriter& bits) {
  const unsigned leading_octet = static_cast<unsigned char>(text.front());
  const auto count = continuation_count(leading_octet);
  if (leading_octet == kEof || !count || *count >= text.size()) return false;
  if (!bits.write_symbol(table, leading_octet)) return false;
  for (const char octet : text.substr(1, *count)) {
    if (!is_continuation(octet)) return false;
    bits.write_bits(static_cast<unsigned char>(octet), kRawBits);
  }
  text.remove_prefix(1 + *count);
  return true;
}

}  // namespace

bool decode_text(Cursor& cursor, std::string_view encoded, std::string& text) {
  return TextReader(cursor, encoded).read(text);
}

std::optional<std::string> encode_text(const HuffmanTable& code, std::string_view text) {
  BitWriter bits;
  while (!text.empty()) {
    if (!write_character(code, text, bits)) return std::nullopt;
  }
  if (!bits.write_symbol(code, kEof)) return std::nullopt;
  return bits.octets();
}

std::uint64_t longest_encoding(const HuffmanCode& code, std::uint64_t text_length) {
  constexpr std::uint64_t kUnbounded = std::numeric_limits<std::uint64_t>::max();
  if (text_length > kUnbounded / 64) return kUnbounded;
  return ((text_length + 1) * code.longest_code() + 7) / 8;
}

}  // namespace hpackcheck::model::bohe09
