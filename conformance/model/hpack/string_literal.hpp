// String literal representation (RFC 7541, section 5.2).
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "conformance/model/hpack/cursor.hpp"
#include "conformance/model/hpack/syntax.hpp"
#include "conformance/model/huffman.hpp"

namespace hpackcheck::model::hpack {

// The strings of one direction of one revision.
class StringLiterals {
 public:
  StringLiterals(Strings kind, const HuffmanTable& code) : kind_(kind), code_(code), tree_(code) {}

  // `role` is "name" or "value". Nothing after a fault.
  std::optional<Text> read(Cursor& cursor, const char* role) const;
  // False if the code lacks one of the octets, or the length cannot be written.
  bool write(const Text& text, std::string& wire) const;

 private:
  unsigned prefix_bits() const { return kind_ == Strings::raw ? 8 : 7; }

  std::optional<Integer> read_length(Cursor& cursor, const char* role, bool huffman) const;
  void check_declared_length(Cursor& cursor, std::size_t start, const Integer& length,
                             bool huffman) const;
  void read_huffman_data(Cursor& cursor, std::size_t start, std::string_view data,
                         Text& text) const;
  std::optional<Fault> check_padding(const Cursor& cursor, BitReader padding) const;

  std::uint32_t padding_of(unsigned length) const;
  std::optional<std::string> huffman_encode(std::string_view octets) const;

  Strings kind_;
  HuffmanTable code_;
  HuffmanTree tree_;
};

}  // namespace hpackcheck::model::hpack
