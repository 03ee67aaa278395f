// Section 2.1. A section is planned in three passes: what the tables hold is found, what they lack
// is offered to the dynamic table, and only then are the references settled.
#include <algorithm>
#include <vector>

#include "codec/common/repeat_history.hpp"
#include "codec/common/static_index.hpp"
#include "codec/rfc9204/encoder_table.hpp"

namespace hpackcheck::codec::qpack {
namespace {

constexpr std::uint64_t kAllEntries = hpack::SearchableTable::kNoEnd;

const StaticIndex& static_index() {
  static const StaticIndex index(kStaticTable);
  return index;
}

std::uint32_t capacity_for(const EncoderOptions& options) {
  return static_cast<std::uint32_t>(
      std::min<std::uint64_t>(options.settings.max_table_capacity, options.capacity_limit));
}

// Section 7.1.3: nothing that is done for a sensitive field depends on its value.
HashedField key_of(const Field& field) {
  return {field.name, field.never_indexed ? std::string_view() : field.value};
}

class Rfc9204Encoder final : public Encoder {
 public:
  explicit Rfc9204Encoder(const EncoderOptions& options)
      : settings_(options.settings),
        policy_(options.policy),
        table_(capacity_for(options), peer_) {}

  [[gnu::flatten]] Encoded encode(std::uint64_t stream, std::span<const Field> fields) override {
    const std::uint64_t usable_end = end_of_usable_entries(stream);
    table_.start_section(usable_end == kAllEntries, policy_.huffman);
    if (lines_.size() < fields.size()) lines_.resize(fields.size());
    find_fields(fields);
    for (const Miss& miss : misses_) lines_[miss.position] = place(fields[miss.position], miss.key);
    const std::string_view inserts = table_.finish_section();

    const SectionPlan plan = settle_references(fields, usable_end);
    if (plan.required_insert_count > 0) {
      peer_.note_section(stream, plan.oldest_reference, plan.required_insert_count);
    }
    return {write_section(section_, plan, settings_, policy_.huffman), inserts};
  }

  Error read_decoder_stream(std::string_view octets) override {
    return peer_.read_decoder_stream(octets);
  }

  void set_policy(Policy policy) override { policy_ = policy; }

 private:
  struct Miss {
    std::size_t position;
    HashedField key;
  };

  // Sections 2.1.2 and 7.3.
  std::uint64_t end_of_usable_entries(std::uint64_t stream) const {
    if (peer_.unacknowledged_sections() >= PeerState::kMostSections) return 0;
    const bool may_block =
        peer_.streams_at_risk() < settings_.blocked_streams || peer_.is_at_risk(stream);
    return may_block ? kAllEntries : peer_.known_received_count();
  }

  void find_fields(std::span<const Field> fields) {
    misses_.clear();
    for (std::size_t position = 0; position < fields.size(); ++position) {
      const HashedField key = key_of(fields[position]);
      if (fields[position].never_indexed || !find_field(key, lines_[position])) {
        misses_.push_back({position, key});
      }
    }
  }

  bool find_field(const HashedField& key, Line& line) {
    if (const auto index = table_.contents().find(key)) {
      table_.note_hit(key, *index);
      line = {Line::Form::dynamic_field, *index};
      return true;
    }
    const auto index = static_index_.find(key);
    line = {Line::Form::static_field, index.value_or(0)};
    return index.has_value();
  }

  Line find_name(const HashedField& key, std::uint64_t first, std::uint64_t end) const {
    if (const auto index = static_index_.find_name(key)) return {Line::Form::static_name, *index};
    const auto index = table_.contents().find_name(key, end);
    return index && *index >= first ? Line{Line::Form::dynamic_name, *index} : Line{};
  }

  Line place(const Field& field, const HashedField& key) {
    const Line name = find_name(key, 0, kAllEntries);
    const Indexing indexing = indexing_of(field, policy_.indexing);
    if (indexing == Indexing::never) return name;
    // The same field may have come earlier in this section.
    if (const auto index = table_.contents().find(key)) return {Line::Form::dynamic_field, *index};
    return table_.offer(key, name, indexing);
  }

  // An entry may have been evicted or copied since it was found, or be one that would block.
  SectionPlan settle_references(std::span<const Field> fields, std::uint64_t usable_end) {
    SectionPlan plan{fields, {lines_.data(), fields.size()}};
    const std::uint64_t first_settled = std::max(table_.draining_index(), table_.first_uncopied());
    for (std::size_t position = 0; position < fields.size(); ++position) {
      Line& line = lines_[position];
      if (line.is_dynamic() && (line.index < first_settled || line.index >= usable_end)) {
        line = find_usable(fields[position], usable_end);
      }
      if (!line.is_dynamic()) continue;
      plan.oldest_reference = std::min(plan.oldest_reference, line.index);
      plan.required_insert_count = std::max(plan.required_insert_count, line.index + 1);
    }
    return plan;
  }

  Line find_usable(const Field& field, std::uint64_t usable_end) const {
    const HashedField key = key_of(field);
    const std::uint64_t first = table_.draining_index();
    if (!field.never_indexed) {
      const auto index = table_.contents().find(key, usable_end);
      if (index && *index >= first) return {Line::Form::dynamic_field, *index};
    }
    return find_name(key, first, usable_end);
  }

  Settings settings_;
  Policy policy_;
  const StaticIndex& static_index_ = static_index();
  PeerState peer_;
  EncoderTable table_;

  // Room for one section, which is reused.
  std::vector<Line> lines_;
  std::vector<Miss> misses_;
  Buffer section_;
};

}  // namespace

std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options) {
  return std::make_unique<Rfc9204Encoder>(options);
}

}  // namespace hpackcheck::codec::qpack
