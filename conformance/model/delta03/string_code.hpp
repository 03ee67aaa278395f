// Section 7: a string is its Huffman codes, the code of EOF, and zeros up to a whole octet.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "conformance/model/huffman.hpp"

namespace hpackcheck::model::delta03 {

struct DecodedString {
  enum class Ending { well_formed, no_eof, no_such_code, padding_not_zero };

  std::string octets{};
  std::size_t encoded_length = 0;  // Up to and including the last octet looked at.
  Ending ending = Ending::well_formed;
};

class StringCode {
 public:
  explicit StringCode(HuffmanTable table);

  // Reads the string at the start of `wire`.
  DecodedString decode(std::string_view wire) const;
  // Nothing if the table lacks a code that is needed.
  std::optional<std::string> encode(std::string_view octets) const;

 private:
  HuffmanTable table_;
  HuffmanTree tree_;
};

}  // namespace hpackcheck::model::delta03
