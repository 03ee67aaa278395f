// RFC 7541, section 5.2, for speed. Each look-up waits for the one before it, and that wait is
// nearly all that decoding costs. So all of this is inline, and keeps its state in registers.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "codec/common/words.hpp"
#include "codec/hpack/huffman.hpp"
#include "hpackcheck/codec/error.hpp"

namespace hpackcheck::codec::hpack {

// The bits of a coded string, followed by endless ones. Valid padding then runs on into a code too
// long for a look-up, so decoding stops by itself and needs no test for the end of the string.
// The bits are held inverted, which makes those ones the zeros that a shift brings in.
class PaddedBits {
 public:
  explicit PaddedBits(std::string_view coded)
      : end_(coded.data() + coded.size()), unread_(static_cast<std::int64_t>(coded.size())) {}

  // Brings at least 56 bits into the window. Where it loads from was settled by the last refill,
  // so the load need not wait for the symbols in between.
  void refill() {
    // Near the end, the last word is loaded and scaled, since a branch would miss.
    const std::int64_t wanted = std::min<std::int64_t>(unread_, 8);
    const std::uint64_t word = ~load_big_endian(end_ - 8 - (unread_ - wanted));
    inverted_ |= word * kScales[static_cast<std::size_t>(kMostPastEnd + wanted)] >> held();
    unread_ -= static_cast<std::int64_t>(~held_ / 8 % 8);
    held_ |= 56;
  }

  // Only the low six bits of the number count, as in a processor's shift.
  void skip(std::uint64_t bits) {
    inverted_ <<= bits % 64;
    held_ -= bits;
  }

  std::uint64_t inverted_window() const { return inverted_; }
  // Negative once a symbol has run past the end.
  std::int64_t left() const { return 8 * unread_ + held(); }
  bool at_padding() const { return inverted_ == 0 && static_cast<std::size_t>(left()) <= 7; }

 private:
  // The window holds under 8 octets, and at most one code of a look-up runs past the end.
  static constexpr std::int64_t kMostPastEnd = 16;
  // By how many octets of a word are wanted: the factor that moves those to its top.
  static constexpr auto kScales = [] {
    std::array<std::uint64_t, kMostPastEnd + 9> scales{};
    for (std::size_t wanted = 1; wanted <= 8; ++wanted) {
      scales[kMostPastEnd + wanted] = std::uint64_t{1} << (64 - 8 * wanted);
    }
    return scales;
  }();

  unsigned held() const { return held_ % 64; }

  const char* end_;
  std::int64_t unread_;
  std::uint64_t inverted_ = 0;
  std::uint64_t held_ = 0;
};

// Decodes one string.
class HuffmanDecoding {
 public:
  struct Result {
    std::size_t size = 0;  // Also after a fault: the symbols before it.
    Cause cause = Cause::none;
    std::uint32_t octets_after_fault = 0;
  };

  // So many octets before the end of a coded string must be readable, even if it is shorter.
  static constexpr std::size_t kLookBehind = 8;
  // What `out` needs. No code is shorter than four bits.
  static std::size_t room_for(std::size_t coded_size) { return 2 * coded_size + 16; }

  HuffmanDecoding(const HuffmanCode& code, std::string_view coded, char* out)
      : code_(&code), bits_(coded), out_(out), end_(out) {}

  // These rounds finish nearly all text. Their number follows from the length alone, so the branch
  // that ends them does not wait for a symbol. The first stands apart, since its refill is simpler.
  [[gnu::always_inline]] Result run() {
    std::int64_t unplanned = bits_.left();
    round();
    while ((unplanned -= kUsualBitsInRound) > 0) round();
    if (bits_.at_padding()) [[likely]]
      return {size()};
    return finish_slowly(*this);
  }

 private:
  static constexpr std::int64_t kUsualBitsInRound = 48;

  // As many steps as one refill allows. A step without symbols goes nowhere, so they need no branch
  // between them.
  [[gnu::always_inline]] void round() {
    bits_.refill();
#pragma GCC unroll 4
    for (int count = 0; count < 4; ++count) step();
  }

  std::uint64_t next_key() const { return HuffmanCode::key_of(bits_.inverted_window()); }

  void step() {
    const std::uint64_t key = next_key();
    const std::uint64_t advance = code_->advance_at(key);
    bits_.skip(advance);
    std::memcpy(end_, code_->symbols_at(key).data(), 2);
    end_ += advance / HuffmanCode::kOneSymbol;
  }

  std::size_t size() const { return static_cast<std::size_t>(end_ - out_); }

  // It takes a copy, so that the original's address never escapes.
  static Result finish_slowly(HuffmanDecoding rest);
  Result take_long_code();

  const HuffmanCode* code_;
  PaddedBits bits_;
  char* out_;
  char* end_;
};

}  // namespace hpackcheck::codec::hpack
