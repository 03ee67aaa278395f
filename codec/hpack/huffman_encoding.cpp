#include "codec/hpack/huffman_encoding.hpp"

namespace hpackcheck::codec::hpack {

char* HuffmanEncoding::encode_portably(std::string_view octets, char* out) const {
  constexpr std::size_t kGroup = 6;
  Writer writer(out);
  // Joins a few codes for one write. Multiplying takes fewer instructions than shifting.
  const auto write_group = [&](const char* symbols, std::size_t count) {
    std::uint64_t bits = 0;
    unsigned length = 0;
#pragma GCC unroll 6
    for (std::size_t at = 0; at < count; ++at) {
      const std::size_t symbol = octet_of(symbols[at]);
      bits = bits * scales_[symbol] + codes_[symbol];
      length += lengths_[symbol];
    }
    if (length <= Writer::kLongestWrite) [[likely]] {
      writer.write(bits, length);
    } else {
      write_each(writer, {symbols, count});
    }
  };
  const char* next = octets.data();
  std::size_t left = octets.size();
  for (; left >= kGroup; left -= kGroup, next += kGroup) write_group(next, kGroup);
  if (left > 0) write_group(next, left);
  return writer.end();
}

}  // namespace hpackcheck::codec::hpack
