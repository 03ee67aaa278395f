#pragma once

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <string>
#include <vector>

#include "codec/hpack_drafts/format.hpp"

namespace hpackcheck::codec::hpack_drafts::test {

inline constexpr Format kFormats[] = {kFormat05, kFormat04, kFormat20131016};

// Fields as "name=value".
using Lines = std::vector<std::string>;

inline std::string line_of(const Field& field) {
  return std::string(field.name) + "=" + std::string(field.value);
}

// The block must be valid.
inline Lines decode(Decoder& decoder, std::string_view block) {
  Lines lines;
  const Error error =
      decoder.decode(block, true, [&](const Field& field) { lines.push_back(line_of(field)); });
  BOOST_REQUIRE_MESSAGE(!error, name_of(error.cause));
  return lines;
}

// An encoder and the decoder that it talks to.
struct Connection {
  explicit Connection(const Format& format, const EncoderOptions& options = {})
      : encoder(format.make_encoder(options)),
        decoder(format.make_decoder({.context = options.context})) {}

  void resize(std::uint32_t setting) const {
    encoder->set_table_size_setting(setting);
    decoder->set_table_size_setting(setting);
  }

  // Checks that the fields arrive, in any order, and returns their block.
  std::string send(const std::vector<Field>& fields) const {
    std::string block(encoder->encode(fields).block);
    Lines sent;
    for (const Field& field : fields) sent.push_back(line_of(field));
    Lines received = decode(*decoder, block);
    std::sort(sent.begin(), sent.end());
    std::sort(received.begin(), received.end());
    BOOST_REQUIRE_EQUAL_COLLECTIONS(received.begin(), received.end(), sent.begin(), sent.end());
    return block;
  }

  std::unique_ptr<Encoder> encoder;
  std::unique_ptr<Decoder> decoder;
};

}  // namespace hpackcheck::codec::hpack_drafts::test
