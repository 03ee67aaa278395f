// Section 10.
#include <algorithm>
#include <iterator>
#include <optional>
#include <tuple>
#include <vector>

#include "codec/common/buffer.hpp"
#include "codec/common/repeat_history.hpp"
#include "codec/delta03/block_writer.hpp"
#include "codec/delta03/format.hpp"
#include "codec/delta03/preprocessing.hpp"
#include "codec/delta03/searchable_lru.hpp"
#include "codec/delta03/strategy.hpp"

namespace hpackcheck::codec::delta03 {
namespace {

// A field of the list, and how it is sent.
struct Operation {
  Entry entry;
  HashedField hashed;  // Of a sensitive field, the name alone.
  Indexing indexing;
  std::size_t position;        // In the list.
  std::optional<Id> source{};  // The entry that it refers to, or whose name it clones.
  bool stateful = false;
};

struct Member {
  std::uint32_t hash;
  Id id;
};

class DeltaEncoder final : public Encoder {
 public:
  explicit DeltaEncoder(const EncoderOptions& options)
      : code_(code_for(options.context)),
        policy_(options.policy),
        size_limit_(options.table_size_limit),
        group_id_(options.group),
        table_(options.entry_limit) {
    set_table_size_setting(kDefaultByteLimit);
  }

  Encoded encode(std::span<const Field> fields) override {
    plan(preprocessor_.run(fields));
    const std::string_view block = write_block();
    update_state();
    return {block};
  }

  void set_table_size_setting(std::uint32_t setting) override {
    peer_keeps_more_ = setting > size_limit_;
    table_.set_byte_limit(std::min(setting, size_limit_));
    drop_evicted_members();
  }

  void set_policy(Policy policy) override { policy_ = policy; }

 private:
  const Lru& lru() const { return table_.entries(); }

  void plan(std::span<const Field> fields) {
    references_.clear();
    literals_.clear();
    strategy_.begin_list();
    may_have_members_ = can_track_members(fields);
    for (std::size_t position = 0; position < fields.size(); ++position) {
      plan_field(fields[position], position);
    }
    order_references();
    spare_ephemeral_toggles();
    spare_ephemeral_clones();
    order_literals();
  }

  // No operation tells the peer of a smaller LRU. If it keeps more than we do, an entry that we
  // evict may live on in its group, so only a block that evicts nothing for room may have members.
  bool can_track_members(std::span<const Field> fields) const {
    if (!peer_keeps_more_) return true;
    std::uint64_t size = lru().size();
    for (const Field& field : fields) {
      if (!field.never_indexed) size += field.name.size() + field.value.size();
    }
    return size <= lru().byte_limit();
  }

  void plan_field(const Field& field, std::size_t position) {
    const HashedField hashed(field.name, field.never_indexed ? std::string_view() : field.value);
    Operation operation{
        {field.name, field.value}, hashed, indexing_of(field, policy_.indexing), position};
    if (field.never_indexed) {
      add_ephemeral_literal(operation);
      return;
    }

    const std::optional<Id> member = find_member(hashed);
    operation.source = member ? member : table_.find(hashed);
    if (operation.source) {
      operation.stateful =
          may_join(operation) &&
          strategy_.should_be_member(hashed, *operation.source, member.has_value());
      references_.push_back(operation);
    } else {
      operation.source = table_.find_name(hashed);
      operation.stateful = should_store(operation);
      literals_.push_back(operation);
    }
  }

  void add_ephemeral_literal(Operation operation) {
    operation.source = table_.find_name(operation.hashed);
    operation.indexing = Indexing::never;
    operation.stateful = false;
    literals_.push_back(operation);
  }

  std::optional<Id> find_member(const HashedField& field) const {
    const auto member = std::partition_point(
        group_.begin(), group_.end(), [&](const Member& each) { return each.hash < field.hash; });
    if (member == group_.end() || member->hash != field.hash) return std::nullopt;
    return table_.matches(member->id, field) ? std::optional(member->id) : std::nullopt;
  }

  // A member is stored again after each block.
  bool may_join(const Operation& reference) const {
    return may_have_members_ && reference.indexing != Indexing::never;
  }

  // A pair that does not fit would only empty the LRU.
  bool may_store(const Operation& literal) const {
    return literal.indexing != Indexing::never && lru().can_store(literal.entry);
  }

  bool should_store(const Operation& literal) {
    return may_store(literal) &&
           (literal.indexing == Indexing::always ||
            strategy_.should_store(literal.hashed, literal.source.has_value()));
  }

  // By index, as their copies are stored. An entry is emitted once, so a repeat is spelt out.
  void order_references() {
    std::sort(references_.begin(), references_.end(), [](const auto& left, const auto& right) {
      return std::pair(index_of(*left.source), left.position) <
             std::pair(index_of(*right.source), right.position);
    });
    auto kept = references_.begin();
    for (const Operation& reference : references_) {
      if (kept != references_.begin() && std::prev(kept)->source == reference.source) {
        add_ephemeral_literal(reference);
      } else {
        *kept++ = reference;
      }
    }
    references_.erase(kept, references_.end());
  }

  // A few short fields are not worth a run of their own.
  void spare_ephemeral_toggles() {
    std::size_t size = 0;
    for (const Operation& reference : references_) {
      if (reference.stateful) continue;
      if (!may_join(reference)) return;
      size += reference.entry.value.size();
    }
    if (!strategy_.is_light(size)) return;
    for (Operation& reference : references_) reference.stateful = true;
  }

  void spare_ephemeral_clones() {
    bool has_sclone = false;
    std::size_t size = 0;
    for (const Operation& literal : literals_) {
      if (!literal.source) continue;
      if (!may_store(literal)) return;
      has_sclone |= literal.stateful;
      size += literal.stateful ? 0 : literal.entry.value.size();
    }
    if (!has_sclone || !strategy_.is_light(size)) return;
    for (Operation& literal : literals_) literal.stateful |= literal.source.has_value();
  }

  // One run for each opcode.
  void order_literals() {
    const auto key = [](const Operation& literal) {
      return std::tuple(literal.stateful, !literal.source, literal.position);
    };
    std::sort(literals_.begin(), literals_.end(),
              [&](const auto& left, const auto& right) { return key(left) < key(right); });
  }

  std::string_view write_block() {
    BlockWriter writer(block_.reserve(room_for_block()), code_, group_id_);
    writer.write_toggles(group_changes(), true);
    writer.write_toggles(referred_indices(false), false);
    for (const Operation& literal : literals_) {
      const auto index = literal.source ? std::optional(index_of(*literal.source)) : std::nullopt;
      writer.write_literal(literal.entry, index, literal.stateful);
    }
    return writer.block();
  }

  std::size_t room_for_block() const {
    std::size_t room = BlockWriter::kGroupIdRoom;
    room += (group_.size() + references_.size()) * BlockWriter::kToggleRoom;
    for (const Operation& literal : literals_) room += BlockWriter::literal_room(literal.entry);
    return room;
  }

  // Each of these two lasts until it is next called.
  std::span<const std::uint32_t> referred_indices(bool stateful) {
    referred_.clear();
    for (const Operation& reference : references_) {
      if (reference.stateful == stateful) referred_.push_back(index_of(*reference.source));
    }
    return referred_;
  }
  std::span<const std::uint32_t> group_changes() {
    before_.clear();
    for (const Member& member : group_) before_.push_back(index_of(member.id));
    std::sort(before_.begin(), before_.end());
    const std::span<const std::uint32_t> after = referred_indices(true);
    changes_.clear();
    std::set_symmetric_difference(before_.begin(), before_.end(), after.begin(), after.end(),
                                  std::back_inserter(changes_));
    return changes_;
  }

  // What the decoder does at the end of the block (section 9).
  void update_state() {
    group_.clear();
    for (const Operation& reference : references_) {
      if (!reference.stateful) continue;
      group_.push_back({reference.hashed.hash, *reference.source});
      store_later_.emplace_back(lru().pair(*reference.source), reference.hashed);
    }
    for (const Operation& literal : literals_) {
      if (literal.stateful) store_later_.emplace_back(pair_of(literal), literal.hashed);
    }
    for (auto& [pair, hashed] : store_later_) table_.store(std::move(pair), hashed);
    store_later_.clear();

    drop_evicted_members();
    std::sort(group_.begin(), group_.end(), [](const Member& left, const Member& right) {
      return std::pair(left.hash, left.id) < std::pair(right.hash, right.id);
    });
  }

  Pair pair_of(const Operation& literal) {
    return {literal.source ? lru().pair(*literal.source).name : table_.share(literal.entry.name),
            table_.share(literal.entry.value)};
  }

  void drop_evicted_members() {
    std::erase_if(group_, [&](const Member& member) { return !lru().holds(member.id); });
  }

  const StringCode& code_;
  Policy policy_;
  std::uint32_t size_limit_;
  std::uint8_t group_id_;
  bool peer_keeps_more_ = false;
  SearchableLru table_;
  std::vector<Member> group_;  // By hash.
  Strategy strategy_{table_.entries()};

  // The block. These are members so that their memory is used again.
  Preprocessor preprocessor_;
  bool may_have_members_ = true;
  std::vector<Operation> references_;
  std::vector<Operation> literals_;
  std::vector<std::uint32_t> referred_;
  std::vector<std::uint32_t> before_;
  std::vector<std::uint32_t> changes_;
  std::vector<std::pair<Pair, HashedField>> store_later_;
  Buffer block_;
};

}  // namespace

std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options) {
  return std::make_unique<DeltaEncoder>(options);
}

}  // namespace hpackcheck::codec::delta03
