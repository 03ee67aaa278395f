#pragma once

#include "hpackcheck/codec/format.hpp"

namespace hpackcheck::codec::bohe09 {

std::unique_ptr<Decoder> make_decoder(const DecoderOptions& options);
std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options);

inline constexpr Format kFormat{"bohe-09", "Stored Header Encoding, draft 09", make_decoder,
                                make_encoder};

}  // namespace hpackcheck::codec::bohe09
