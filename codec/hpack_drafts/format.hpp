#pragma once

#include "codec/hpack_drafts/draft.hpp"
#include "hpackcheck/codec/format.hpp"

namespace hpackcheck::codec::hpack_drafts {

inline constexpr Draft kDraft05{
    .static_table = kStaticTable05,
    .index_zero_empties_references = true,
    .copies_static_entries = true,
    .has_huffman_coding = true,
    .nul_joins_values = false,
};

inline constexpr Draft kDraft04{
    .static_table = kStaticTable04,
    .index_zero_empties_references = false,
    .copies_static_entries = true,
    .has_huffman_coding = true,
    .nul_joins_values = true,
};

inline constexpr Draft kDraft20131016{
    .static_table = kStaticTable20131016,
    .index_zero_empties_references = false,
    .copies_static_entries = false,
    .has_huffman_coding = false,
    .nul_joins_values = true,
};

template <const Draft& kDraft>
consteval Format format_of(std::string_view name, std::string_view title) {
  return {name, title, [](const DecoderOptions& options) { return make_decoder(kDraft, options); },
          [](const EncoderOptions& options) { return make_encoder(kDraft, options); }};
}

inline constexpr Format kFormat05 = format_of<kDraft05>("hpack-05", "HPACK, draft 05");
inline constexpr Format kFormat04 = format_of<kDraft04>("hpack-04", "HPACK, draft 04");
inline constexpr Format kFormat20131016 =
    format_of<kDraft20131016>("hpack-2013-10-16", "HPACK, editor's draft of 2013-10-16");

}  // namespace hpackcheck::codec::hpack_drafts
