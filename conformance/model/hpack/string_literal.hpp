// String literal representation (RFC 7541, section 5.2).
#pragma once

#include <optional>
#include <string>

#include "conformance/model/cursor.hpp"
#include "conformance/model/hpack/syntax.hpp"

namespace hpackcheck::model::hpack {

constexpr std::uint32_t kEos = 256;

// What comes before a string's data.
struct StringHead {
  std::size_t offset = 0;
  bool huffman = false;
  Integer length{};
};

// `role` is "name" or "value".
std::optional<Text> read_string(Cursor& cursor, Strings kind, const char* role);
// The same in two steps. In QPACK a string may have only the last `first_bits` of its first octet.
std::optional<StringHead> read_string_head(Cursor& cursor, Strings kind, const char* role,
                                           unsigned first_bits = 8);
std::optional<Text> read_string_data(Cursor& cursor, Strings kind, const char* role,
                                     const StringHead& head);

// False if the code lacks one of the octets, or the length cannot be written. `pattern` holds the
// bits of the first octet that are not the string's.
bool write_string(const Text& text, Strings kind, const HuffmanTable& code, std::string& wire,
                  unsigned pattern = 0, unsigned first_bits = 8);

}  // namespace hpackcheck::model::hpack
