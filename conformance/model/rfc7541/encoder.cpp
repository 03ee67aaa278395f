// An encoder for RFC 7541 that stores every field it may.
#include <algorithm>

#include "conformance/model/findings.hpp"
#include "conformance/model/peer_encoder.hpp"
#include "conformance/model/rfc7541/decoding_context.hpp"
#include "conformance/model/rfc7541/format.hpp"

namespace hpackcheck::model::rfc7541 {
namespace {

class ListEncoder final : public PeerEncoder<DecodingContext> {
 public:
  using PeerEncoder::PeerEncoder;

 private:
  void send_list(const HeaderList& fields) override {
    signal_settings();
    for (const Field& field : fields) represent(field);
  }

  // Section 4.2: the smallest size since the last block, then the final one. The table stays within
  // the integers that every decoder reads.
  void signal_settings() {
    const std::optional<std::uint32_t> smallest = peer_.smallest_setting();
    if (!smallest) return;
    const std::uint64_t final_size = std::min<std::uint64_t>(peer_.setting(), kUndisputedInteger);
    if (*smallest < final_size) send(Operation::size_update, *smallest);
    if (final_size != peer_.maximum_size()) send(Operation::size_update, final_size);
  }

  void represent(const Field& field) {
    if (field.never_indexed) {
      send(literal_for(peer_, field, Storage::never_indexed));  // Section 7.1.3.
    } else if (const std::optional<std::uint64_t> index = find_field(peer_, field)) {
      send(Operation::indexed, *index);
    } else {
      send(literal_for(peer_, field, peer_.fits(field) ? Storage::stored : Storage::ephemeral));
    }
  }
};

}  // namespace

std::unique_ptr<Encoder> new_list_encoder(const Format& format) {
  return std::make_unique<ListEncoder>(DecodingContext(format));
}

}  // namespace hpackcheck::model::rfc7541
