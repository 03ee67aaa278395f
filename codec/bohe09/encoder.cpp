#include <algorithm>
#include <optional>

#include "codec/bohe09/block_plan.hpp"
#include "codec/bohe09/dynamic_cache.hpp"
#include "codec/bohe09/format.hpp"
#include "codec/bohe09/tables.hpp"
#include "codec/bohe09/typed_list.hpp"
#include "codec/common/hash_chains.hpp"
#include "codec/common/repeat_history.hpp"
#include "codec/common/static_index.hpp"

namespace hpackcheck::codec::bohe09 {
namespace {

using Fields = std::span<const TypedField>;
using Item = BlockPlan::Item;

const StaticIndex& static_index() {
  static const StaticIndex index(kStaticCache);
  return index;
}

// The first fields that can be the instances of one value, as far as `accept` takes them.
template <typename Predicate>
Fields leading_value(Fields fields, Predicate accept) {
  std::size_t count = 1;
  while (count < std::min<std::size_t>(fields.size(), kLargestCount) &&
         fields[count].type == fields[0].type && fields[count].name == fields[0].name &&
         accept(fields.subspan(count))) {
    ++count;
  }
  return fields.first(count);
}

// How many of the first fields the entry stands for: one for each of its instances, or none.
std::size_t count_matching(DynamicCache::Item entry, Fields fields) {
  std::size_t count = 0;
  for (; !entry.instances.empty(); ++count) {
    if (count == fields.size()) return 0;
    const TypedField& field = fields[count];
    if (field.never_indexed || field.type != entry.type || field.name != entry.name ||
        !equal_in_constant_time(field.value, entry.instances.take())) {
      return 0;
    }
  }
  return count;
}

// The draft does not say that lists are unordered, so the fields keep their order.
class BoheEncoder final : public Encoder {
 public:
  explicit BoheEncoder(const EncoderOptions& options)
      : policy_(options.policy), size_limit_(options.table_size_limit) {}

  Encoded encode(std::span<const Field> fields) override {
    if (const Error error = list_.assign(fields)) return {{}, error};
    if (const Error error = plan(list_.fields())) return {{}, error};
    return {plan_.write()};
  }

  void set_table_size_setting(std::uint32_t setting) override {
    state_.cache.set_cap(setting);
    state_.values.drop_before(state_.cache.oldest_number());
  }

  void set_policy(Policy policy) override { policy_ = policy; }

 private:
  // All that one block leaves for the next.
  struct State {
    DynamicCache cache;
    HashChains values;  // By name and first instance.
    RepeatHistory history;
  };

  Error plan(Fields fields) {
    // Only a list of more fields than a block has groups can need undoing.
    if (fields.size() > kMostGroups) saved_state_ = state_;
    plan_compressed(fields);
    const TypedField* left_over = plan_.first_left_over();
    if (left_over == nullptr) return {};

    state_ = saved_state_;
    plan_plain(fields);
    if (plan_.first_left_over() == nullptr) return {};
    left_over = std::max(left_over, plan_.first_left_over());
    return {Cause::too_many_groups, static_cast<std::uint64_t>(left_over - fields.data())};
  }

  void plan_compressed(Fields fields) {
    plan_.clear();
    while (!fields.empty()) {
      const Item item = choose_item(fields);
      plan_.add(item);
      fields = fields.subspan(item.fields.size());
    }
    plan_.form_ranges();
  }

  // Ephemeral literals fill every group, so any 8192 fields fit.
  void plan_plain(Fields fields) {
    plan_.clear();
    while (!fields.empty()) {
      const Fields value = leading_value(fields, [](Fields) { return true; });
      plan_.add({GroupType::literal, value, 0, true});
      fields = fields.subspan(value.size());
    }
  }

  // The item for the first field, and perhaps for some that follow it.
  Item choose_item(Fields fields) {
    const TypedField& first = fields[0];
    if (first.never_indexed) {
      const auto sensitive = [](Fields rest) { return rest[0].never_indexed; };
      return spell_out({first.name, {}}, leading_value(fields, sensitive));
    }

    const HashedField hashed(first.name, first.value);
    if (const auto reference = find(hashed, fields)) {
      state_.history.note_hit(hashed);
      return *reference;
    }

    const Fields value = leading_value(fields, [&](Fields rest) {
      return !rest[0].never_indexed && rest[0].indexing == first.indexing &&
             !find({rest[0].name, rest[0].value}, rest);
    });
    Item item = spell_out(hashed, value);
    item.ephemeral = !should_store(hashed, item);
    if (!item.ephemeral) store(hashed, value);
    return item;
  }

  // "Index Header Group". A static entry whose value is NIL serves for its name only.
  std::optional<Item> find(const HashedField& first, Fields fields) const {
    std::size_t count = 0;
    const auto number = state_.values.find(first.hash, [&](std::uint64_t candidate) {
      count = count_matching(state_.cache.numbered(candidate), fields);
      return count > 0;
    });
    if (number) return Item{GroupType::index, fields.first(count), DynamicCache::slot_of(*number)};

    if (fields[0].type != ValueType::text || first.value.empty()) return std::nullopt;
    const auto position = static_index_.find(first);
    if (!position) return std::nullopt;
    return Item{GroupType::index, fields.first(1), static_index_at(*position)};
  }

  // An ephemeral clone if a cache has the name, or else an ephemeral literal.
  Item spell_out(const HashedField& first, Fields value) const {
    if (const auto position = static_index_.find_name(first)) {
      return {GroupType::clone, value, static_index_at(*position), true};
    }
    if (const auto number = state_.cache.find_name(first.name, first.name_hash)) {
      return {GroupType::clone, value, DynamicCache::slot_of(*number), true};
    }
    return {GroupType::literal, value, 0, true};
  }

  static std::uint8_t static_index_at(std::uint32_t position) {
    return static_cast<std::uint8_t>(kFirstStaticIndex + position);
  }

  bool should_store(const HashedField& first, const Item& item) {
    const DynamicCache& cache = state_.cache;
    std::uint64_t value_size = 0;
    for (const TypedField& field : item.fields) value_size += field.value_size();
    const std::uint64_t size = first.name.size() + value_size;
    const bool name_is_paid = cache.find_name(first.name, first.name_hash).has_value();
    const std::uint64_t size_after = cache.size_after_adding(name_is_paid ? value_size : size);
    // Nothing on the wire evicts, so the only way to stay below the peer's cap is not to store.
    if (std::min(size_after, cache.cap()) > size_limit_) return false;

    const Indexing indexing = indexing_of(item.fields[0], policy_.indexing);
    if (indexing != Indexing::adaptive) return indexing == Indexing::always;
    const bool likely_again = state_.history.note_miss(first);
    if (!cache.full() && size_after <= cache.cap()) return true;
    // Where one list overflows the cache, a large value evicts others and is gone before its turn.
    const std::uint64_t quarters = list_.size() > cache.cap() ? 1 : 3;
    if (size > cache.cap() / 4 * quarters) return false;
    return likely_again || item.type == GroupType::literal;
  }

  void store(const HashedField& first, Fields fields) {
    value_.start(fields[0].type);
    for (const TypedField& field : fields) {
      value_.add(field.value, field.value_size(), state_.cache.cap());
    }
    if (state_.cache.store(first.name, value_)) state_.values.push({first.hash});
    state_.values.drop_before(state_.cache.oldest_number());
  }

  Policy policy_;
  std::uint32_t size_limit_;
  const StaticIndex& static_index_ = static_index();
  State state_;
  State saved_state_;
  TypedList list_;
  BlockPlan plan_;
  Value value_;
};

}  // namespace

std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options) {
  return std::make_unique<BoheEncoder>(options);
}

}  // namespace hpackcheck::codec::bohe09
