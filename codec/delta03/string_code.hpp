// Sections 6 and 7: a string is Huffman codes, an EOF, and zeros up to the next octet.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "codec/common/bit_writer.hpp"
#include "codec/common/input.hpp"
#include "codec/common/prefix_code.hpp"

namespace hpackcheck::codec::delta03 {

class StringCode {
 public:
  static constexpr unsigned kEof = 256;

  constexpr explicit StringCode(const PrefixCode::Lengths& lengths) : code_(lengths) {
    for (std::uint64_t bits = 0; bits < short_codes_.size(); ++bits) {
      const PrefixCode::Match found = code_.match(bits << (64 - kLookupBits));
      if (found.length > kLookupBits) break;
      short_codes_[bits] = {static_cast<std::uint16_t>(found.symbol),
                            static_cast<std::uint16_t>(found.length)};
    }
  }

  // As PrefixCode::match.
  PrefixCode::Match match(std::uint64_t window) const {
    const ShortCode found = short_codes_[window >> (64 - kLookupBits)];
    return found.length > 0 ? PrefixCode::Match{found.symbol, found.length} : code_.match(window);
  }

  static std::size_t encoding_room(std::size_t size) { return 4 * (size + 1) + BitWriter::kSlack; }
  // Returns the end of what it wrote.
  char* encode(std::string_view octets, char* out) const;

 private:
  static constexpr unsigned kLookupBits = 10;

  struct ShortCode {
    std::uint16_t symbol = 0;
    std::uint16_t length = 0;  // 0 if the code is longer than a look-up.
  };

  PrefixCode code_;
  std::array<ShortCode, 1U << kLookupBits> short_codes_{};
};

// A string declares no length, so there is no telling how many octets to wait for. This reader
// commits all that it is given, and goes on from there in the next fragment.
class StringReader {
 public:
  StringReader(const StringCode& code, std::uint32_t limit) : code_(code), limit_(limit) {}

  // Returns whether the string is whole. The next call then begins another.
  [[nodiscard]] bool read(Input& input);
  std::string_view text() const { return {room_.data(), size_}; }

 private:
  // Bits that are read but not decoded, aligned to the top, with zeros behind them.
  struct Window {
    // Returns how many of the octets it took.
    std::size_t fill(std::string_view octets);

    std::uint64_t bits = 0;
    unsigned length = 0;
  };

  bool grow();
  bool finish(Input& input, Window rest, std::size_t taken);

  const StringCode& code_;
  std::uint32_t limit_;
  bool begun_ = false;
  std::uint64_t offset_ = 0;
  Window cut_code_;
  std::string room_;
  std::size_t size_ = 0;
};

}  // namespace hpackcheck::codec::delta03
