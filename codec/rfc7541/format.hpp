#pragma once

#include "hpackcheck/codec/format.hpp"

namespace hpackcheck::codec::rfc7541 {

inline constexpr Format kFormat{"rfc7541", "HPACK, RFC 7541", make_decoder, make_encoder};

}  // namespace hpackcheck::codec::rfc7541
