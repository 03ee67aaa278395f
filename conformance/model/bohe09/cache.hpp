// The static and the dynamic cache, and what each type of header group does with them.
#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "conformance/model/format.hpp"

namespace hpackcheck::model::bohe09 {

// Each cache has this many positions. Those of the static cache follow those of the dynamic one.
inline constexpr std::uint64_t kCachePositions = 128;

// A name with its value.
struct Item {
  HeaderList instances{};  // Never empty; all of one name and one type.
  std::uint64_t value_size = 0;

  const std::string& name() const { return instances.front().name; }
};

using StaticCache = std::vector<Item>;

// The item that a cloned or literal instruction makes. It has no instances if that has no value.
Item make_item(const std::string& name, const Instruction& instruction);

class Cache final : public State {
 public:
  // The static cache must outlive this.
  explicit Cache(const StaticCache& static_cache) : static_cache_(&static_cache) {}

  std::unique_ptr<State> clone() const override { return std::make_unique<Cache>(*this); }
  void resize(std::uint32_t setting) override;

  // Items are stored in encounter order, so nothing waits for the end of a block.
  void apply(const Instruction& instruction, Recorder& recorder) override;

  HeaderList table() const override;
  std::uint64_t table_size() const override { return size_; }
  std::uint64_t maximum_size() const override { return cap_; }

  std::size_t entry_count() const override { return items_.size(); }
  std::uint64_t dynamic_index(std::size_t age) const override;
  std::uint64_t static_index(std::size_t position) const override;
  const Field* entry(std::uint64_t index) const override;

  // Null if the index is unallocated.
  const Item* item(std::uint64_t index) const;
  bool can_ever_hold(const Item& item) const;

 private:
  bool emit_item(std::uint64_t index, const char* section, Recorder& recorder) const;
  void emit_range(std::uint64_t first, std::uint64_t last, Recorder& recorder) const;
  void add_cloned(const Instruction& instruction, Recorder& recorder);
  void add_literal(const std::string& name, const Instruction& instruction, Recorder& recorder);
  const Item* item_or_fail(std::uint64_t index, const char* section, Recorder& recorder) const;
  std::string why_unallocated(std::uint64_t index) const;

  void store(Item item, Recorder& recorder);
  std::uint64_t added_size(const Item& item) const;
  void evict_oldest(Recorder& recorder);
  void drop_oldest();

  const StaticCache* static_cache_;
  std::deque<std::shared_ptr<const Item>> items_;  // Newest first.
  std::uint64_t next_position_ = 0;
  std::map<std::string, std::size_t> name_uses_;
  std::uint64_t size_ = 0;
  std::uint64_t cap_ = std::numeric_limits<std::uint64_t>::max();
};

// An encoder for a peer that starts with this cache.
std::unique_ptr<Encoder> new_compressor(const Cache& peer);
// The cause for which it cannot send this list (docs/codec.md), if there is one.
std::optional<std::string> why_not_serializable(const HeaderList& fields);

}  // namespace hpackcheck::model::bohe09
