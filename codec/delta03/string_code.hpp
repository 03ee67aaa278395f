// Sections 6 and 7: a string is Huffman codes, an EOF, and zeros up to the next octet.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "codec/common/bit_writer.hpp"
#include "codec/common/input.hpp"
#include "codec/common/quick_code.hpp"

namespace hpackcheck::codec::delta03 {

class StringCode {
 public:
  static constexpr unsigned kEof = 256;

  consteval explicit StringCode(const PrefixCode::Lengths& lengths) : code_(lengths) {}

  // As PrefixCode::match.
  PrefixCode::Match match(std::uint64_t window) const { return code_.match(window); }

  static std::size_t encoding_room(std::size_t size) { return 4 * (size + 1) + BitWriter::kSlack; }
  // Returns the end of what it wrote.
  char* encode(std::string_view octets, char* out) const;

 private:
  QuickCode<10> code_;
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
