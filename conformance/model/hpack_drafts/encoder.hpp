// An encoder for the drafts: it sends each header set as its difference from the reference set.
#pragma once

#include <cstdint>
#include <vector>

#include "conformance/model/hpack/block_builder.hpp"
#include "conformance/model/hpack_drafts/encoding_context.hpp"

namespace hpackcheck::model::hpack_drafts {

class SetEncoder final : public Encoder {
 public:
  SetEncoder(const Format& format, const Draft& draft) : peer_(format, draft) {}

  void resize(std::uint32_t setting) override { peer_.resize(setting); }
  Instructions encode(const HeaderList& fields) override;

 private:
  std::vector<bool> prune_references(const HeaderList& fields, hpack::BlockBuilder& block) const;
  void represent(const Field& field, hpack::BlockBuilder& block) const;
  void emit_entry(std::uint64_t index, hpack::BlockBuilder& block) const;
  void emit_before_eviction(const Field& newcomer, hpack::BlockBuilder& block) const;

  EncodingContext peer_;
};

}  // namespace hpackcheck::model::hpack_drafts
