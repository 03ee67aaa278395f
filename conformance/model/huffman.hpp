// Bits and prefix codes. How a string ends (a length and padding, or an EOF symbol) is left to
// each format.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hpackcheck::model {

struct HuffmanSymbol {
  std::uint32_t bits = 0;  // Aligned to the least significant bit.
  unsigned length = 0;     // 0: the symbol has no code.

  bool operator==(const HuffmanSymbol&) const = default;
};

// Indexed by symbol; empty in a format without Huffman coding.
using HuffmanTable = std::vector<HuffmanSymbol>;

// Reads octets bit by bit, the most significant first. Copy it to come back to a position.
class BitReader {
 public:
  explicit BitReader(std::string_view octets) : octets_(octets) {}

  // Both in bits.
  std::size_t position() const { return position_; }
  std::size_t remaining() const { return octets_.size() * 8 - position_; }

  // A bit must remain.
  unsigned read_bit() {
    const unsigned octet = static_cast<unsigned char>(octets_[position_ / 8]);
    return (octet >> (7 - position_++ % 8)) & 1;
  }
  // At most 32, and no more than remain.
  std::uint32_t read_bits(unsigned count);

 private:
  std::string_view octets_;
  std::size_t position_ = 0;
};

// Writes bits into octets, the most significant first.
class BitWriter {
 public:
  // The lowest `count` bits, at most 32.
  void write_bits(std::uint32_t bits, unsigned count);
  // False, with nothing written, if the table has no code for the symbol.
  bool write_symbol(const HuffmanTable& table, std::size_t symbol);
  // The code of each octet. False at the first that has none.
  bool write_octets(const HuffmanTable& table, std::string_view octets);

  // The bits of the last octet that are still unwritten, and so zero.
  unsigned spare_bits() const { return spare_bits_; }
  const std::string& octets() const { return octets_; }

 private:
  std::string octets_;
  unsigned spare_bits_ = 0;
};

// Whether the symbol has a row in the table, with a code of 1 to 32 bits.
bool has_code(const HuffmanTable& table, std::size_t symbol);

// Any table, ready for decoding. Where it is ambiguous, the shortest code wins and then the lowest
// symbol.
class HuffmanCode {
 public:
  enum class Status {
    symbol,       // A whole code was read.
    out_of_bits,  // The bits ended first, perhaps before any was read.
    unassigned,   // The bits read start no code. Only an incomplete table allows this.
  };
  struct Result {
    Status status = Status::symbol;
    std::uint32_t symbol = 0;
  };

  explicit HuffmanCode(const HuffmanTable& table);

  const HuffmanTable& table() const { return table_; }

  // Leaves the reader after the last bit that it looked at.
  Result read_symbol(BitReader& bits) const;

  // The length of the longest code, in bits.
  unsigned longest_code() const { return longest_code_; }

 private:
  struct Node {
    std::array<std::uint32_t, 2> children{};  // 0, the root's position, stands for none.
    std::optional<std::uint32_t> symbol{};
  };

  void add(std::uint32_t symbol, HuffmanSymbol code);

  HuffmanTable table_;
  std::vector<Node> nodes_;
  unsigned longest_code_ = 0;
};

}  // namespace hpackcheck::model
