// The encoding context of the drafts (section 3.1.1): a header table and a reference set.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "conformance/model/hpack/table_state.hpp"
#include "conformance/model/hpack_drafts/draft.hpp"

namespace hpackcheck::model::hpack_drafts {

class EncodingContext final : public hpack::TableState {
 public:
  EncodingContext(const Format& format, const Draft& draft) : TableState(format), draft_(draft) {}
  std::unique_ptr<State> clone() const override { return std::make_unique<EncodingContext>(*this); }

  void resize(std::uint32_t setting) override;
  void begin_block(Recorder& recorder) override;
  void apply(const Instruction& instruction, Recorder& recorder) override;
  void end_block(Recorder& recorder) override;

  HeaderList reference_set() const override;

  // Section 3.1.4: the header table, then the static table.
  std::uint64_t dynamic_index(std::size_t age) const override { return draft_.first_index + age; }
  std::uint64_t static_index(std::size_t position) const override {
    return dynamic_index(entry_count()) + position;
  }

  // Ascending.
  std::vector<std::uint64_t> referenced_indices() const;
  // Each of these takes the index of an entry.
  bool is_referenced(std::uint64_t index) const;
  bool awaits_emission(std::uint64_t index) const;
  bool is_copied_when_indexed(std::uint64_t index) const;

 private:
  // Names an entry for as long as it lives, and sorts as its index does: static entries count up
  // from 0, and entries of the header table count down from -1 as they are added.
  using Reference = std::int64_t;
  struct Use {
    bool emitted = false;  // During the block in hand.
  };

  Reference reference_to(std::uint64_t index) const;
  std::uint64_t index_of(Reference reference) const;

  void indexed_representation(const Integer& index, Recorder& recorder);
  void literal_representation(const Instruction& literal, Recorder& recorder);
  void empty_reference_set(Recorder& recorder);

  void add_entry(Field field, Recorder& recorder);
  void add_reference(std::uint64_t index, Recorder& recorder);
  void remove_evicted_references();

  const Draft& draft_;
  std::map<Reference, Use> references_;
};

// An encoder for a peer that starts in this context.
std::unique_ptr<Encoder> new_set_encoder(const EncodingContext& peer);

}  // namespace hpackcheck::model::hpack_drafts
