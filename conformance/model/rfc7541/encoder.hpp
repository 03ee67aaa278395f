// An encoder for RFC 7541 that stores every field it may.
#pragma once

#include "conformance/model/hpack/block_builder.hpp"
#include "conformance/model/rfc7541/decoding_context.hpp"

namespace hpackcheck::model::rfc7541 {

class ListEncoder final : public Encoder {
 public:
  explicit ListEncoder(const Format& format) : peer_(format) {}

  void resize(std::uint32_t setting) override { peer_.resize(setting); }
  Instructions encode(const HeaderList& fields) override;

 private:
  void signal_settings(hpack::BlockBuilder& block) const;

  DecodingContext peer_;
};

}  // namespace hpackcheck::model::rfc7541
