// The operations of section 8, executed as in section 9.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "conformance/model/delta03/lru.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck::model::delta03 {

using IndexSet = std::set<std::uint64_t>;

class Decompressor final : public State {
 public:
  Decompressor(const StaticEntries& static_entries, std::uint32_t max_lru_entries)
      : lru_(static_entries, max_lru_entries) {}

  std::unique_ptr<State> clone() const override { return std::make_unique<Decompressor>(*this); }
  void resize(std::uint32_t setting) override;

  void begin_block(Recorder& recorder) override;
  void apply(const Instruction& instruction, Recorder& recorder) override;
  void end_block(Recorder& recorder) override;

  HeaderList table() const override;
  std::uint64_t table_size() const override { return lru_.stored_byte_size(); }
  std::uint64_t maximum_size() const override { return lru_.max_byte_size(); }
  HeaderList reference_set() const override;

  std::size_t entry_count() const override { return lru_.queue().size(); }
  std::uint64_t dynamic_index(std::size_t age) const override { return lru_.index_at_age(age); }
  std::uint64_t static_index(std::size_t position) const override { return position; }
  const Field* entry(std::uint64_t index) const override;

  const Lru& lru() const { return lru_; }
  // Every member is the index of a static or a live entry.
  const IndexSet& current_header_group() const;

 private:
  // A pair that waits for the end of the block. It borrows its key, so that many clones of a long
  // one take no more memory than the block that asks for them.
  struct DeferredPair {
    KeyValue key_source{};
    std::string value{};
  };

  bool toggl(std::uint64_t index, Storage storage, Recorder& recorder);
  void trang(const Instruction& instruction, Recorder& recorder);
  void clone_key(const Instruction& instruction, Recorder& recorder);
  void kvsto(const std::string& key, const Instruction& instruction, Recorder& recorder);
  void add_literal(const KeyValue& key_source, const Instruction& instruction, Recorder& recorder);
  const KeyValue* lookup_or_fail(std::uint64_t index, Recorder& recorder) const;
  void add_to_current_headers(const Field& field, Recorder& recorder);

  void emit_references(Recorder& recorder);
  void make_state_changes(Recorder& recorder);
  void store(KeyValue pair, Recorder& recorder);
  void evict_oldest(Recorder& recorder);
  void pop_oldest();

  Lru lru_;
  std::map<std::uint64_t, IndexSet> header_groups_;
  std::uint64_t group_id_ = 0;
  KeyId last_key_ = kStaticKey;

  // These last for one block.
  IndexSet etoggles_;
  std::vector<DeferredPair> store_later_;
  std::optional<std::string> cookie_;
};

// An encoder for a peer that starts in this state.
std::unique_ptr<Encoder> new_compressor(const Decompressor& peer);

}  // namespace hpackcheck::model::delta03
