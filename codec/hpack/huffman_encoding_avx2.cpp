// Huffman encoding of 32 characters at a step. Their codes are looked up side by side and joined in
// fours and then in eights, which leaves four writes.
#include "codec/common/processor.hpp"
#include "codec/hpack/huffman_encoding.hpp"

#ifdef HPACKCHECK_X86_64

#include <immintrin.h>

#include <algorithm>

#define HPACKCHECK_AVX2 [[gnu::target("avx2,bmi2")]]

namespace hpackcheck::codec::hpack {
namespace {

constexpr std::size_t kHalfStep = 16;
constexpr std::size_t kStep = 2 * kHalfStep;

// Inverted codes and their lengths, in lanes of one width.
struct Codes {
  __m256i bits;
  __m256i lengths;
};

HPACKCHECK_AVX2 inline __m128i load_half(const void* source) {
  return _mm_loadu_si128(static_cast<const __m128i*>(source));
}

// A shuffle gives 0 for a negative column, so a character takes from each row up to its own.
template <typename Rows>
HPACKCHECK_AVX2 inline Codes look_up(__m256i columns, const Rows& code_rows,
                                     const Rows& length_rows) {
  Codes codes{};
#pragma GCC unroll 6
  for (std::size_t row = 0; row < code_rows.size(); ++row) {
    codes.bits ^=
        _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(load_half(&code_rows[row])), columns);
    codes.lengths ^=
        _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(load_half(&length_rows[row])), columns);
    columns = _mm256_subs_epi8(columns, _mm256_set1_epi8(16));
  }
  return codes;
}

// From lanes of one octet to lanes of four.
HPACKCHECK_AVX2 inline Codes join_fours(Codes each) {
  const __m256i low_octet = _mm256_set1_epi32(0xff);
  Codes joined{each.bits & low_octet, each.lengths & low_octet};
#pragma GCC unroll 3
  for (int shift = 8; shift < 32; shift += 8) {
    const __m256i length = _mm256_srli_epi32(each.lengths, shift) & low_octet;
    joined.bits =
        _mm256_sllv_epi32(joined.bits, length) | (_mm256_srli_epi32(each.bits, shift) & low_octet);
    joined.lengths = _mm256_add_epi32(joined.lengths, length);
  }
  return joined;
}

HPACKCHECK_AVX2 inline Codes join_eights(Codes fours) {
  const __m256i low_half = _mm256_set1_epi64x(0xffffffff);
  const __m256i length = _mm256_srli_epi64(fours.lengths, 32);
  return {_mm256_sllv_epi64(fours.bits & low_half, length) | _mm256_srli_epi64(fours.bits, 32),
          _mm256_add_epi64(fours.lengths & low_half, length)};
}

// Ones in all but the first `count` of 16 lanes.
HPACKCHECK_AVX2 inline __m128i all_but_first(std::ptrdiff_t count) {
  const __m128i lanes = _mm_setr_epi8(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16);
  return _mm_cmpgt_epi8(lanes, _mm_set1_epi8(static_cast<char>(count)));
}

}  // namespace

HPACKCHECK_AVX2 [[gnu::flatten]] char* HuffmanEncoding::encode_with_avx2(std::string_view octets,
                                                                         char* out) const {
  Writer writer(out);
  const char* const last_half = octets.data() + octets.size() - kHalfStep;
  for (std::size_t at = 0; at < octets.size(); at += kStep) {
    const char* const next = octets.data() + at;
    __m256i characters;
    __m256i wanted = _mm256_set1_epi8(-1);
    if (octets.size() - at >= kStep) {
      characters = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(next));
    } else {
      // The halves of the last step reach back, over characters that are written already.
      const char* const first_half = std::min(next, last_half);
      characters = _mm256_set_m128i(load_half(last_half), load_half(first_half));
      wanted = _mm256_set_m128i(all_but_first(first_half + kHalfStep - last_half),
                                all_but_first(next - first_half));
    }
    const Codes each = look_up(_mm256_subs_epi8(characters, _mm256_set1_epi8(kFirstInRows)),
                               code_rows_, length_rows_);
    const Codes fours = join_fours({each.bits & wanted, each.lengths & wanted});
    const __m256i unfit = _mm256_cmpeq_epi8(each.lengths, _mm256_setzero_si256()) |
                          _mm256_cmpgt_epi32(fours.lengths, _mm256_set1_epi32(32));
    if (_mm256_movemask_epi8(unfit) != 0) [[unlikely]] {
      write_each(writer, octets.substr(at, kStep));
      continue;
    }

    const Codes eights = join_eights(fours);
#pragma GCC unroll 4
    for (int lane = 0; lane < 4; ++lane) {
      auto bits = static_cast<std::uint64_t>(eights.bits[lane]);
      auto length = static_cast<std::uint64_t>(eights.lengths[lane]);
      if (length > Writer::kLongestWrite) [[unlikely]] {
        writer.write(bits >> 32, length - 32);
        bits &= 0xffffffff;
        length = 32;
      }
      writer.write(bits, length);
    }
  }
  return writer.end();
}

}  // namespace hpackcheck::codec::hpack

#endif
