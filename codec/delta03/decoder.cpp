// Section 9.
#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "codec/common/block_decoder.hpp"
#include "codec/delta03/format.hpp"
#include "codec/delta03/id_set.hpp"
#include "codec/delta03/lru.hpp"
#include "codec/delta03/opcode.hpp"
#include "codec/delta03/pending_stores.hpp"
#include "codec/delta03/preprocessing.hpp"

namespace hpackcheck::codec::delta03 {
namespace {

std::uint32_t take_index(Input& input) {
  const std::uint32_t high = input.take();
  return high << 8 | input.take();
}

class DeltaDecoder final : public BlockDecoder {
 public:
  explicit DeltaDecoder(const DecoderOptions& options)
      : BlockDecoder(options.limits),
        group_limit_(options.group_limit),
        lru_(options.entry_limit),
        name_(code_for(options.context), options.limits.string_length),
        value_(code_for(options.context), options.limits.string_length) {}

  void set_table_size_setting(std::uint32_t setting) override { lru_.set_byte_limit(setting); }

  void visit_table(FieldSink& sink) const override {
    for (Id id = lru_.next(); id != lru_.first();) visit(--id, sink);
  }
  std::uint64_t table_size() const override { return lru_.size(); }
  void visit_references(FieldSink& sink) const override {
    for (const Id id : members_) {
      if (lru_.holds(id)) visit(id, sink);
    }
  }

 private:
  // What the next octet belongs to.
  enum class Part : std::uint8_t { group_id, run_header, field, name, value };

  void visit(Id id, FieldSink& sink) const {
    const Entry entry = lru_.entry(id);
    sink.on_field({entry.name, entry.value});
  }

  void read_elements(Input& input) override {
    while (!input.at_end() && read_part(input)) input.commit();
  }

  // Section 6.
  bool read_part(Input& input) {
    switch (next_) {
      case Part::group_id:
        return read_group_id(input);
      case Part::run_header:
        return read_run_header(input);
      case Part::field:
        return read_field(input);
      case Part::name:
        return read_name(input);
      case Part::value:
        return read_value(input);
    }
    return false;
  }

  bool read_group_id(Input& input) {
    group_id_ = input.take();
    if (group_limit_ && group_id_ >= *group_limit_) return input.fail(Cause::group_out_of_range);
    if (group_id_ >= groups_.size()) groups_.resize(group_id_ + 1U);
    next_ = Part::run_header;
    return true;
  }

  bool read_run_header(Input& input) {
    if (input.peek() > Opcode::kLast) return input.fail(Cause::unknown_opcode);
    if (!input.require(kRunHeaderSize)) return false;
    opcode_ = Opcode::of(input.take());
    fields_left_ = input.take() + 1U;
    next_ = Part::field;
    return true;
  }

  bool read_field(Input& input) {
    field_offset_ = input.offset();
    switch (opcode_.family) {
      case Family::toggl:
        return read_toggle(input);
      case Family::trang:
        return read_range(input);
      case Family::clone:
        return read_name_index(input);
      case Family::kvsto:
        name_source_.reset();
        next_ = Part::name;
        return true;
    }
    return false;
  }

  bool end_field() {
    next_ = --fields_left_ > 0 ? Part::field : Part::run_header;
    return true;
  }

  bool read_index(Input& input, Id& id) const {
    return input.require(kIndexSize) && look_up(input, take_index(input), id);
  }

  // The LRU does not change until the block ends.
  bool look_up(Input& input, std::uint32_t index, Id& id) const {
    const std::optional<Id> found = lru_.find(index);
    if (!found) return input.fail(Cause::index_out_of_range);
    id = *found;
    return true;
  }

  IdSet& toggles() { return opcode_.stateful ? stoggles_ : etoggles_; }

  bool read_toggle(Input& input) {
    Id id = 0;
    if (!read_index(input, id)) return false;
    toggles().flip(id, id + 1);
    return end_field();
  }

  // The high end comes first (docs/formats.md).
  bool read_range(Input& input) {
    if (!input.require(2 * kIndexSize)) return false;
    const std::uint32_t high = take_index(input);
    const std::uint32_t low = take_index(input);
    if (high < low) return input.fail(Cause::range_invalid);
    if (is_static(low)) toggles().flip(low, std::min(high + 1, kStaticEntries));
    return (is_static(high) || flip_stored(input, std::max(low, kStaticEntries), high)) &&
           end_field();
  }

  bool flip_stored(Input& input, std::uint32_t low, std::uint32_t high) {
    Id first = 0;
    Id last = 0;
    if (!look_up(input, low, first) || !look_up(input, high, last)) return false;
    if (first <= last) {
      toggles().flip(first, last + 1);
      return true;
    }
    // The range runs on from the newest entry to the oldest, over every index that is not in use.
    if (lru_.count() < kDynamicIndices) return input.fail(Cause::index_out_of_range);
    toggles().flip(first, lru_.next());
    toggles().flip(lru_.first(), last + 1);
    return true;
  }

  bool read_name_index(Input& input) {
    if (!read_index(input, name_source_.emplace())) return false;
    next_ = Part::value;
    return true;
  }

  bool read_name(Input& input) {
    if (!name_.read(input)) return false;
    next_ = Part::value;
    return true;
  }

  bool read_value(Input& input) {
    if (!value_.read(input)) return false;
    const Entry entry{name_source_ ? lru_.entry(*name_source_).name : name_.text(), value_.text()};
    add_to_headers(entry, field_offset_);
    if (opcode_.stateful) store_later_.add(entry, name_source_);
    return end_field();
  }

  Cause end_block() override {
    if (next_ != Part::run_header) return Cause::truncated;
    next_ = Part::group_id;
    toggle_group();
    emit_references();
    emit_cookie();
    store_pairs();
    return Cause::none;
  }

  void toggle_group() {
    IdSet& group = groups_[group_id_];
    stoggles_.flip(group);
    stoggles_.settle(lru_, members_);
    group = stoggles_;
    stoggles_.clear();
  }

  void emit_references() {
    if (!list_refused()) {
      etoggles_.flip(groups_[group_id_]);
      etoggles_.settle(lru_, references_);
      for (const Id id : references_) add_to_headers(lru_.entry(id), octets_read());
    }
    etoggles_.clear();
  }

  void add_to_headers(Entry entry, std::uint64_t offset) {
    if (entry.name != kCookie) {
      emit({entry.name, entry.value}, offset);
    } else if (!list_refused() && cookie_.size() <= limits().header_list) {
      // A cookie that is past the limit will be refused, whatever else it might have held.
      if (std::exchange(has_cookie_, true)) cookie_ += "; ";
      cookie_ += entry.value;
    }
  }

  void emit_cookie() {
    if (std::exchange(has_cookie_, false)) emit({kCookie, cookie_}, octets_read());
    cookie_.clear();
  }

  // Every member is read before any is stored, as one copy may evict the next member.
  void store_pairs() {
    for (const Id id : members_) copies_.push_back(lru_.pair(id));
    for (Pair& copy : copies_) lru_.store(std::move(copy));
    copies_.clear();
    store_later_.store_all();
  }

  // Section 5.
  std::optional<std::uint32_t> group_limit_;
  Lru lru_;
  std::vector<IdSet> groups_;

  // The block.
  Part next_ = Part::group_id;
  std::uint8_t group_id_ = 0;
  IdSet stoggles_;
  IdSet etoggles_;
  PendingStores store_later_{lru_};
  std::vector<Id> members_;
  std::vector<Id> references_;
  std::vector<Pair> copies_;
  std::string cookie_;
  bool has_cookie_ = false;

  // The run, and its field.
  Opcode opcode_;
  unsigned fields_left_ = 0;
  std::uint64_t field_offset_ = 0;
  std::optional<Id> name_source_;
  StringReader name_;
  StringReader value_;
};

}  // namespace

std::unique_ptr<Decoder> make_decoder(const DecoderOptions& options) {
  return std::make_unique<DeltaDecoder>(options);
}

}  // namespace hpackcheck::codec::delta03
