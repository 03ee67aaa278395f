#include "codec/hpack/huffman.hpp"

#include "codec/common/words.hpp"

namespace hpackcheck::codec::hpack {

char* HuffmanCode::encode(std::string_view octets, char* out) const {
  constexpr std::size_t kGroup = 6;
  BitWriter writer(out);
  // Joins a few codes for one write. Multiplying takes fewer instructions than shifting.
  const auto write_group = [&](const char* symbols, std::size_t count) {
    std::uint64_t bits = 0;
    unsigned length = 0;
#pragma GCC unroll 6
    for (std::size_t at = 0; at < count; ++at) {
      const std::size_t symbol = octet_of(symbols[at]);
      bits = bits * joining_.scales[symbol] + joining_.bits[symbol];
      length += joining_.lengths[symbol];
    }
    if (length <= BitWriter::kLongestWrite) [[likely]] {
      writer.write(bits, length);
    } else {
      for (const char symbol : std::string_view(symbols, count)) {
        writer.write(code_.code_of(octet_of(symbol)));
      }
    }
  };
  const char* next = octets.data();
  std::size_t left = octets.size();
  for (; left >= kGroup; left -= kGroup, next += kGroup) write_group(next, kGroup);
  if (left > 0) write_group(next, left);
  return writer.pad_with_ones();
}

}  // namespace hpackcheck::codec::hpack
