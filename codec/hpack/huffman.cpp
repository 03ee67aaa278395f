#include "codec/hpack/huffman.hpp"

#include <algorithm>
#include <cstring>

#include "codec/common/words.hpp"

namespace hpackcheck::codec::hpack {
namespace {

constexpr std::int64_t mask_if_negative(std::int64_t number) { return number >> 63; }

// The bits of a coded string, followed by endless ones. Valid padding then runs on into a code too
// long for a look-up, so decoding stops by itself and needs no test for the end of the string.
// The bits are held inverted, which makes those ones the zeros that a shift brings in.
class PaddedBits {
 public:
  // The eight octets before the end of `coded` must be readable.
  explicit PaddedBits(std::string_view coded)
      : end_(coded.data() + coded.size()), unread_(static_cast<std::int64_t>(coded.size())) {}

  // Brings at least 56 bits into the window. Where it loads from was settled by the last refill,
  // so the load need not wait for the symbols in between.
  void refill() {
    // The octets of the word that lie past the end. As arithmetic, since a branch would miss.
    const std::int64_t excess = (8 - unread_) & mask_if_negative(unread_ - 8);
    const std::uint64_t word =
        ~load_big_endian(end_ - unread_ - excess) & mask_if_negative(-unread_);
    inverted_ |= word << (8 * excess & 63) >> held_;
    unread_ -= (63 - held_) / 8;
    held_ |= 56;
  }

  void skip(unsigned bits) {
    inverted_ <<= bits;
    held_ -= bits;
  }

  std::uint64_t inverted_window() const { return inverted_; }
  // Negative once a symbol has run past the end.
  std::int64_t left() const { return 8 * unread_ + held_; }
  bool at_padding() const { return inverted_ == 0 && static_cast<std::size_t>(left()) <= 7; }

 private:
  const char* end_;
  std::int64_t unread_;
  std::uint64_t inverted_ = 0;
  unsigned held_ = 0;
};

// Section 5.2: so many bits follow the last whole symbol, and they are not valid padding.
Cause bad_padding(std::int64_t bits) {
  return bits > 7 ? Cause::huffman_padding_too_long : Cause::huffman_padding_invalid;
}

}  // namespace

HuffmanCode::Decoded HuffmanCode::decode(std::string_view coded, std::string_view readable,
                                         char* out) const {
  std::array<char, 8> copy{};
  if (coded.data() + coded.size() - readable.data() < 8) [[unlikely]] {
    coded = {std::copy_backward(coded.begin(), coded.end(), copy.end()), coded.size()};
  }
  PaddedBits bits(coded);
  char* end = out;

  // A step without symbols goes nowhere, so the steps of a round need no branch between them.
  const auto decode_round = [&] {
    bits.refill();
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
      const Step& step = steps_[bits.inverted_window() >> (64 - kLookupBits)];
      bits.skip(step.bits);
      const std::size_t count = step.count;
      std::memcpy(end, step.symbols.data(), step.symbols.size());
      end += count;
    }
  };

  // These rounds finish nearly all text. Their number follows from the length alone, so the
  // processor can go on to the next string while they run.
  for (std::size_t done = 0; done < coded.size() * 8; done += kUsualBitsInRound) decode_round();

  while (!bits.at_padding()) [[unlikely]] {
      const auto size = static_cast<std::size_t>(end - out);
      if (bits.left() < 0) {
        // The last symbol took some of the endless ones, so its own bits were the padding.
        const std::int64_t padding = bits.left() + code_.code_of(octet_of(end[-1])).length;
        return {size - 1, bad_padding(padding)};
      }
      bits.refill();
      const PrefixCode::Match match = code_.match(~bits.inverted_window());
      if (match.length > static_cast<std::size_t>(bits.left()))
        return {size, bad_padding(bits.left())};
      bits.skip(match.length);
      if (match.symbol == kEos) {
        return {size, Cause::huffman_eos, static_cast<std::uint32_t>(bits.left() / 8)};
      }
      *end++ = static_cast<char>(match.symbol);
      decode_round();
    }
  return {static_cast<std::size_t>(end - out)};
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
