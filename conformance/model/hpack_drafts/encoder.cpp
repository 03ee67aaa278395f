// An encoder for the drafts: it sends each header set as its difference from the reference set.
#include <map>
#include <optional>
#include <string_view>
#include <utility>

#include "conformance/model/hpack_drafts/encoding_context.hpp"
#include "conformance/model/peer_encoder.hpp"

namespace hpackcheck::model::hpack_drafts {
namespace {

using NameAndValue = std::pair<std::string_view, std::string_view>;

NameAndValue key_of(const Field& field) { return {field.name, field.value}; }

class SetEncoder final : public PeerEncoder<EncodingContext> {
 public:
  using PeerEncoder::PeerEncoder;

 private:
  void send_list(const HeaderList& fields) override {
    const std::vector<bool> covered = prune_references(fields);
    for (std::size_t position = 0; position < fields.size(); ++position) {
      if (!covered[position]) represent(fields[position]);
    }
  }

  // Pairs each reference with one field of the set, and removes those left over. Returns which
  // fields the references that stay will emit (section 3.2.2).
  std::vector<bool> prune_references(const HeaderList& fields) {
    std::multimap<NameAndValue, std::size_t> wanted;
    for (std::size_t position = 0; position < fields.size(); ++position) {
      if (!fields[position].never_indexed) wanted.emplace(key_of(fields[position]), position);
    }

    std::vector<bool> covered(fields.size());
    std::vector<std::uint64_t> unwanted;
    const std::vector<std::uint64_t> referenced = peer_.referenced_indices();
    for (const std::uint64_t index : referenced) {
      const auto match = wanted.find(key_of(*peer_.entry(index)));
      if (match == wanted.end()) {
        unwanted.push_back(index);
      } else {
        covered[match->second] = true;
        wanted.erase(match);
      }
    }

    const bool none_stays = !referenced.empty() && unwanted.size() == referenced.size();
    if (none_stays && peer_.format().properties().clears_references) {
      send(Operation::clear_references);
    } else {
      for (const std::uint64_t index : unwanted) send(Operation::indexed, index);
    }
    return covered;
  }

  void represent(const Field& field) {
    if (field.never_indexed) {
      send(literal_for(peer_, field, Storage::ephemeral));  // The nearest that a draft comes to it.
      return;
    }
    if (const std::optional<std::uint64_t> index = find_field(peer_, field)) {
      if (peer_.is_copied_when_indexed(*index)) emit_before_eviction(field);
      // An entry that awaits emission stands for a duplicate of this field, which is due as well.
      if (peer_.awaits_emission(*index)) emit_entry(*index);
      emit_entry(*index);
    } else if (peer_.fits(field)) {
      emit_before_eviction(field);
      send(literal_for(peer_, field, Storage::stored));
    } else {
      send(literal_for(peer_, field, Storage::ephemeral));
    }
  }

  // Section 3.2.1: indexing a referenced entry only removes the reference, so it takes a second go.
  void emit_entry(std::uint64_t index) {
    if (peer_.is_referenced(index)) send(Operation::indexed, index);
    send(Operation::indexed, index);
  }

  // Section 3.3.2: an evicted entry loses its reference, and would be missing from the set.
  void emit_before_eviction(const Field& newcomer) {
    std::uint64_t size = peer_.table_size() + entry_size(newcomer);
    for (std::size_t left = peer_.entry_count(); left > 0 && size > peer_.maximum_size(); --left) {
      const std::uint64_t oldest = peer_.dynamic_index(left - 1);
      size -= entry_size(*peer_.entry(oldest));
      if (peer_.awaits_emission(oldest)) emit_entry(oldest);
    }
  }
};

}  // namespace

std::unique_ptr<Encoder> new_set_encoder(const EncodingContext& peer) {
  return std::make_unique<SetEncoder>(peer);
}

}  // namespace hpackcheck::model::hpack_drafts
