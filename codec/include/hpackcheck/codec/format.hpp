#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "hpackcheck/codec/decoder.hpp"
#include "hpackcheck/codec/encoder.hpp"

namespace hpackcheck::codec {

struct Format {
  std::string_view name;   // "rfc7541"
  std::string_view title;  // "HPACK, RFC 7541"
  std::unique_ptr<Decoder> (*make_decoder)(const DecoderOptions& options);
  std::unique_ptr<Encoder> (*make_encoder)(const EncoderOptions& options);
};

// Every format, with RFC 7541 first.
std::span<const Format* const> formats();
// Null if there is none of that name.
const Format* find_format(std::string_view name);

// RFC 7541. A program that uses only these two links none of the drafts.
std::unique_ptr<Decoder> make_decoder(const DecoderOptions& options = {});
std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options = {});

}  // namespace hpackcheck::codec
