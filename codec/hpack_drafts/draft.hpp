// The three drafts of HPACK that have a reference set. Sections are numbered as in -05.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "codec/hpack/integer.hpp"
#include "codec/hpack_drafts/tables.hpp"
#include "hpackcheck/codec/decoder.hpp"
#include "hpackcheck/codec/encoder.hpp"

namespace hpackcheck::codec::hpack_drafts {

// How each representation opens.
inline constexpr hpack::Prefix kIndexedField{0x80, 7};            // Section 4.2.
inline constexpr hpack::Prefix kLiteralWithoutIndexing{0x40, 6};  // Section 4.3.1.
inline constexpr hpack::Prefix kLiteralWithIndexing{0x00, 6};     // Section 4.3.2.

// All that the drafts differ in.
struct Draft {
  std::span<const Entry> static_table;
  // Section 3.1.4. If so, entries are indexed from 1, and otherwise from 0.
  bool index_zero_empties_references;
  // Section 3.2.1. If not, an indexed static entry is referenced where it is.
  bool copies_static_entries;
  // Section 4.1.2.
  bool has_huffman_coding;
  // Section 3.1.5 of the earlier two.
  bool nul_joins_values;

  std::uint32_t first_index() const { return index_zero_empties_references ? 1 : 0; }

  // Null if there is none.
  const hpack::HuffmanCode* huffman_code(Context context) const {
    if (!has_huffman_coding) return nullptr;
    return context == Context::request ? &kRequestCode : &kResponseCode;
  }
};

// The draft must outlive what these return.
std::unique_ptr<Decoder> make_decoder(const Draft& draft, const DecoderOptions& options);
std::unique_ptr<Encoder> make_encoder(const Draft& draft, const EncoderOptions& options);

}  // namespace hpackcheck::codec::hpack_drafts
