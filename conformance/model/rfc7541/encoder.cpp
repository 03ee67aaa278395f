#include "conformance/model/rfc7541/encoder.hpp"

#include <algorithm>

#include "conformance/model/findings.hpp"

namespace hpackcheck::model::rfc7541 {
namespace {

void represent(const Field& field, hpack::BlockBuilder& block) {
  if (field.never_indexed) {
    block.add_literal(field, Storage::never_indexed);  // Section 7.1.3.
  } else if (const std::optional<std::uint64_t> index = block.find(field)) {
    block.add(Operation::indexed, *index);
  } else {
    block.add_literal(field, block.fits(field) ? Storage::stored : Storage::ephemeral);
  }
}

}  // namespace

Instructions ListEncoder::encode(const HeaderList& fields) {
  hpack::BlockBuilder block(peer_);
  signal_settings(block);
  for (const Field& field : fields) represent(field, block);
  return block.finish();
}

// Section 4.2: the smallest size since the last block, then the final one. The table stays within
// the integers that every decoder reads.
void ListEncoder::signal_settings(hpack::BlockBuilder& block) const {
  const std::optional<std::uint32_t> smallest = peer_.smallest_setting();
  if (!smallest) return;
  const std::uint64_t final_size = std::min<std::uint64_t>(peer_.setting(), kUndisputedInteger);
  if (*smallest < final_size) block.add(Operation::size_update, *smallest);
  if (final_size != peer_.maximum_size()) block.add(Operation::size_update, final_size);
}

}  // namespace hpackcheck::model::rfc7541
