#include "codec/hpack/huffman.hpp"

#include "codec/common/words.hpp"

namespace hpackcheck::codec::hpack {

char* HuffmanCode::encode(std::string_view octets, char* out) const {
  BitWriter writer(out);
  const auto code_at = [&](std::size_t at) { return code_.code_of(octet_of(octets[at])); };
  std::size_t at = 0;
  for (; at + 4 <= octets.size(); at += 4) {
    const PrefixCode::Code a = code_at(at), b = code_at(at + 1);
    const PrefixCode::Code c = code_at(at + 2), d = code_at(at + 3);
    const unsigned length = a.length + b.length + c.length + d.length;
    if (length <= BitWriter::kLongestWrite) [[likely]] {
      const std::uint64_t first_pair = std::uint64_t{a.bits} << b.length | b.bits;
      const std::uint64_t second_pair = std::uint64_t{c.bits} << d.length | d.bits;
      writer.write(first_pair << (c.length + d.length) | second_pair, length);
    } else {
      for (std::size_t each = at; each < at + 4; ++each) writer.write(code_at(each));
    }
  }
  for (; at < octets.size(); ++at) writer.write(code_at(at));
  return writer.pad_with_ones();
}

}  // namespace hpackcheck::codec::hpack
