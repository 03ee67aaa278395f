#pragma once

#include <array>

#include "codec/common/entry.hpp"
#include "codec/hpack/huffman.hpp"

namespace hpackcheck::codec::hpack_drafts {

// Appendix B of each draft.
extern const std::array<Entry, 60> kStaticTable05;
extern const std::array<Entry, 59> kStaticTable04;
extern const std::array<Entry, 59> kStaticTable20131016;

// Appendices C and D, which are the same in -04 and -05.
extern const hpack::HuffmanCode kRequestCode;
extern const hpack::HuffmanCode kResponseCode;

}  // namespace hpackcheck::codec::hpack_drafts
