#include "codec/bohe09/text.hpp"

#include <algorithm>

#include "codec/common/bit_writer.hpp"
#include "codec/common/words.hpp"

namespace hpackcheck::codec::bohe09 {
namespace {

constexpr unsigned kRawBits = 6;

bool is_continuation(char octet) { return (octet_of(octet) & 0xc0) == 0x80; }

unsigned continuations_after(unsigned leading) {
  if (leading < 0x80) return 0;
  if (leading < 0xe0) return 1;
  return leading < 0xf0 ? 2 : 3;
}

// RFC 3629, section 4: no overlong form, no surrogate, and nothing above U+10FFFF.
bool may_open_character(unsigned leading, unsigned second) {
  switch (leading) {
    case 0xe0:
      return second >= 0xa0;
    case 0xed:
      return second < 0xa0;
    case 0xf0:
      return second >= 0x90;
    case 0xf4:
      return second < 0x90;
    default:
      return leading >= 0xc2 && leading < 0xf4;
  }
}

// At least 57 bits from `position`, aligned to the top. Zeros follow the end.
std::uint64_t window_at(std::string_view coded, std::size_t position) {
  std::size_t at = position / 8;
  if (at + 8 <= coded.size()) return load_big_endian(coded.data() + at) << position % 8;
  std::uint64_t word = 0;
  for (unsigned shift = 56; at < coded.size(); shift -= 8) {
    word |= std::uint64_t{octet_of(coded[at++])} << shift;
  }
  return word << position % 8;
}

// `position` is that of the first bit after the EOF.
Error check_padding(std::string_view coded, std::size_t position) {
  const std::size_t last = coded.size() - 1;
  if (coded.size() * 8 - position > 7) return {Cause::huffman_padding_too_long, last};
  if (window_at(coded, position) != 0) return {Cause::huffman_padding_invalid, last};
  return {};
}

}  // namespace

bool is_utf8(std::string_view octets) {
  for (std::size_t at = 0; at < octets.size(); ++at) {
    const unsigned leading = octet_of(octets[at]);
    const unsigned count = continuations_after(leading);
    if (count == 0) continue;
    const std::string_view rest = octets.substr(at + 1, count);
    if (rest.size() < count || !std::ranges::all_of(rest, is_continuation) ||
        !may_open_character(leading, octet_of(rest[0]))) {
      return false;
    }
    at += count;
  }
  return true;
}

TextCode::Decoded TextCode::decode(std::string_view coded, char* out) const {
  std::size_t size = 0;
  for (std::size_t position = 0;;) {
    std::uint64_t window = window_at(coded, position);
    const auto [symbol, length] = code_.match(window);
    const unsigned count = continuations_after(symbol);
    position += length + count * kRawBits;
    if (position > coded.size() * 8) return {size, {Cause::huffman_eof_missing, coded.size()}};
    if (symbol == kEof) return {size, check_padding(coded, position)};

    out[size++] = static_cast<char>(symbol);
    if (count == 0) continue;
    window <<= length;
    for (unsigned i = 0; i < count; ++i, window <<= kRawBits) {
      out[size++] = static_cast<char>(0x80 | window >> (64 - kRawBits));
    }
    if (!may_open_character(symbol, octet_of(out[size - count]))) {
      return {size, {Cause::utf8_invalid, (position - 1) / 8}};
    }
  }
}

std::size_t TextCode::coded_size(std::string_view text) const {
  std::size_t bits = code_of(kEof).length;
  for (const char octet : text) bits += code_of(octet).length;
  return (bits + 7) / 8;
}

char* TextCode::encode(std::string_view text, char* out) const {
  BitWriter writer(out);
  for (const char octet : text) writer.write(code_of(octet));
  writer.write(code_of(kEof));
  return writer.pad_with_zeros();
}

PrefixCode::Code TextCode::code_of(char octet) const {
  if (is_continuation(octet)) return {octet_of(octet) & 0x3fU, kRawBits};
  return code_.code_of(octet_of(octet));
}

}  // namespace hpackcheck::codec::bohe09
