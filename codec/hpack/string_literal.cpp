#include "codec/hpack/string_literal.hpp"

#include <algorithm>
#include <cstring>

namespace hpackcheck::codec::hpack {
namespace {

char* write_raw(char* out, Prefix prefix, std::string_view string) {
  return std::copy(string.begin(), string.end(), write_integer(out, prefix, string.size()));
}

}  // namespace

[[gnu::flatten]] char* write_string(char* out, std::string_view string, const HuffmanCode* code,
                                    Huffman policy) {
  if (code == nullptr) return write_raw(out, kUnflaggedString, string);
  return write_string(out, kRawString, string, *code, policy);
}

char* write_string(char* out, Prefix prefix, std::string_view string, const HuffmanCode& code,
                   Huffman policy) {
  if (policy == Huffman::never) return write_raw(out, prefix, string);

  // Coding first and measuring afterwards saves a pass. Most lengths take the one octet left here.
  char* const coded = out + 1;
  const auto length = static_cast<std::size_t>(code.encode(string, coded) - coded);
  if (policy == Huffman::when_shorter && length >= string.size()) {
    return write_raw(out, prefix, string);
  }
  if (length >= prefix.all_ones()) std::memmove(out + integer_size(prefix, length), coded, length);
  return write_integer(out, prefix.flagged(), length) + length;
}

}  // namespace hpackcheck::codec::hpack
