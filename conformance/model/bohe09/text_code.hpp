// "Huffman Coding": a code for each leading octet of UTF-8, six raw bits for each continuation
// octet, then HUFFMAN_EOF and zeros up to a whole octet.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "conformance/model/huffman.hpp"

namespace hpackcheck::model::bohe09 {

struct DecodedText {
  enum class Ending {
    well_formed,
    no_eof,
    no_such_code,
    not_utf8,
    padding_too_long,
    padding_not_zero
  };

  std::string octets{};         // The whole, valid characters.
  std::size_t octets_read = 0;  // Up to and including the one that decided the ending.
  Ending ending = Ending::well_formed;
};

class TextCode {
 public:
  explicit TextCode(HuffmanTable table);

  // Takes exactly the octets that the text's length counts.
  DecodedText decode(std::string_view encoded) const;
  // Nothing for U+007F, or for octets that do not have the shape of UTF-8. Overlong forms and
  // surrogates that have it are written.
  std::optional<std::string> encode(std::string_view text) const;

  // The most octets that a text of this length, with its EOF, can take on the wire.
  std::uint64_t longest_encoding(std::uint64_t text_length) const;

 private:
  HuffmanTable table_;
  HuffmanTree tree_;
};

}  // namespace hpackcheck::model::bohe09
