#pragma once

#include "hpackcheck/codec/format.hpp"

namespace hpackcheck::codec::delta03 {

std::unique_ptr<Decoder> make_decoder(const DecoderOptions& options);
std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options);

inline constexpr Format kFormat{"delta-03", "Header Delta-Compression, draft 03", make_decoder,
                                make_encoder};

}  // namespace hpackcheck::codec::delta03
