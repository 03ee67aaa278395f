#include "codec/hpack/string_literal.hpp"

namespace hpackcheck::codec::hpack {

[[gnu::flatten]] char* write_string(char* out, std::string_view string, const HuffmanCode* code,
                                    Huffman policy) {
  if (code == nullptr) return write_raw(out, kUnflaggedString, string);
  return write_string(out, kRawString, string, *code, policy);
}

}  // namespace hpackcheck::codec::hpack
