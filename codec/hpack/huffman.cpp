#include "codec/hpack/huffman.hpp"

#include <algorithm>
#include <cstring>

#include "codec/common/words.hpp"

namespace hpackcheck::codec::hpack {
namespace {

constexpr std::uint64_t kAllOnes = ~std::uint64_t{0};

// The bits of a coded string, followed by endless ones. Valid padding then runs on into a code too
// long for a look-up, so the loop that decodes needs no test for the end of the string.
class PaddedBits {
 public:
  PaddedBits(std::string_view coded, std::string_view readable)
      : octets_(coded.data()),
        size_(coded.size() * 8),
        readable_after_(static_cast<std::size_t>(readable.data() + readable.size() - octets_)) {}

  std::size_t size() const { return size_; }

  // At least 57 bits from `position`, which is within the string, aligned to the top.
  std::uint64_t window(std::size_t position) const {
    const std::uint64_t beyond = kAllOnes >> std::min<std::size_t>(size_ - position, 63);
    return word_at(position / 8) << position % 8 | beyond;
  }

 private:
  std::uint64_t word_at(std::size_t offset) const {
    if (offset + 8 <= readable_after_) [[likely]]
      return load_big_endian(octets_ + offset);
    std::uint64_t word = 0;
    for (unsigned shift = 56; offset < readable_after_; shift -= 8) {
      word |= std::uint64_t{octet_of(octets_[offset++])} << shift;
    }
    return word;
  }

  const char* octets_;
  std::size_t size_;
  std::size_t readable_after_;
};

bool is_padding(std::uint64_t window, std::size_t bits_left) {
  return bits_left <= 7 && window >> 56 == 0xff;
}

}  // namespace

HuffmanCode::Decoded HuffmanCode::decode(std::string_view coded, std::string_view readable,
                                         char* out) const {
  const PaddedBits bits(coded, readable);
  char* end = out;
  std::size_t position = 0;
  while (position < bits.size()) {
    std::uint64_t window = bits.window(position);
    Step step;
    // A step without symbols goes nowhere, so the four need no branch between them.
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
      step = steps_[window >> (64 - kLookupBits)];
      std::memcpy(end, step.symbols.data(), step.symbols.size());
      end += step.count;
      window <<= step.bits;
      position += step.bits;
    }
    if (step.count > 0 || position >= bits.size()) continue;

    if (is_padding(window, bits.size() - position)) return {static_cast<std::size_t>(end - out)};
    const PrefixCode::Match match = code_.match(bits.window(position));
    if (match.symbol == kEos) break;
    *end++ = static_cast<char>(match.symbol);
    position += match.length;
  }
  if (position == bits.size()) return {static_cast<std::size_t>(end - out)};
  return decode_symbol_by_symbol(coded, out);
}

// Section 5.2 as it is written. It is only needed to say what is wrong with a string.
HuffmanCode::Decoded HuffmanCode::decode_symbol_by_symbol(std::string_view coded, char* out) const {
  const PaddedBits bits(coded, coded);
  std::size_t size = 0;
  std::size_t position = 0;
  for (;;) {
    const PrefixCode::Match match = code_.match(bits.window(position));
    if (position + match.length > bits.size()) break;
    position += match.length;
    if (match.symbol == kEos) return {size, {Cause::huffman_eos, (position - 1) / 8}};
    out[size++] = static_cast<char>(match.symbol);
  }
  const bool too_long = bits.size() - position > 7;
  return {size,
          {too_long ? Cause::huffman_padding_too_long : Cause::huffman_padding_invalid,
           coded.size() - 1}};
}

char* HuffmanCode::encode(std::string_view octets, char* out) const {
  BitWriter writer(out);
  const auto code_at = [&](std::size_t at) { return code_.code_of(octet_of(octets[at])); };
  std::size_t at = 0;
  for (; at + 4 <= octets.size(); at += 4) {
    const PrefixCode::Code a = code_at(at), b = code_at(at + 1);
    const PrefixCode::Code c = code_at(at + 2), d = code_at(at + 3);
    const unsigned length = a.length + b.length + c.length + d.length;
    if (length <= BitWriter::kLongestWrite) [[likely]] {
      const std::uint64_t first_pair = std::uint64_t{a.bits} << b.length | b.bits;
      const std::uint64_t second_pair = std::uint64_t{c.bits} << d.length | d.bits;
      writer.write(first_pair << (c.length + d.length) | second_pair, length);
    } else {
      for (std::size_t each = at; each < at + 4; ++each) writer.write(code_at(each));
    }
  }
  for (; at < octets.size(); ++at) writer.write(code_at(at));
  return writer.pad_with_ones();
}

}  // namespace hpackcheck::codec::hpack
