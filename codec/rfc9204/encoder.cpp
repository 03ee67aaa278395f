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

  Encoded encode(std::uint64_t stream, std::span<const Field> fields) override {
    const std::uint64_t usable_end = end_of_usable_entries(stream);
    table_.start_section(usable_end == kAllEntries, policy_.huffman);
    if (lines_.size() < fields.size()) lines_.resize(fields.size());
    SectionPlan plan{fields, {lines_.data(), fields.size()}};
    find_fields(plan);
    store_candidates(plan.summary);
    const std::string_view inserts = table_.finish_section(plan.summary.oldest_reference());
    settle_references(plan, usable_end);
    if (const SectionSummary& summary = plan.summary; summary.required_insert_count > 0) {
      peer_.note_section(stream, summary.oldest_reference(), summary.required_insert_count);
    }
    return {write_section(section_, plan, settings_, policy_.huffman), inserts};
  }

  Error read_decoder_stream(std::string_view octets) override {
    return peer_.read_decoder_stream(octets);
  }

  void set_policy(Policy policy) override { policy_ = policy; }

 private:
  struct Candidate {
    Line* line;  // It has the field's name, if a table does.
    const Field* field;
    HashedField key;
    EncoderTable::Bid bid;
  };

  // Sections 2.1.2 and 7.3.
  std::uint64_t end_of_usable_entries(std::uint64_t stream) const {
    if (peer_.unacknowledged_sections() >= PeerState::kMostSections) return 0;
    const bool may_block =
        peer_.streams_at_risk() < settings_.blocked_streams || peer_.is_at_risk(stream);
    return may_block ? kAllEntries : peer_.known_received_count();
  }

  // The summary leaves out the candidates.
  [[gnu::flatten, gnu::noinline]] void find_fields(SectionPlan& plan) {
    candidates_.clear();
    SectionSummary summary;
    Line* line = plan.lines.data();
    for (const Field& field : plan.fields) {
      if (!try_last_hit(field, *line, summary) && search(field, *line)) summary.add(*line, field);
      ++line;
    }
    plan.summary = summary;
  }

  bool try_last_hit(const Field& field, Line& line, SectionSummary& summary) {
    if (field.never_indexed) return false;
    const Line guess = table_.last_hits()[LastHits::shape_of(field.name, field.value)];
    const hpack::DynamicTable& entries = table_.entries();
    const bool is_static = guess.form == Line::Form::static_field;
    if (!is_static && guess.index < entries.oldest_number()) return false;
    if (!holds(is_static ? kStaticTable[guess.index] : entries.numbered(guess.index), field))
      return false;
    if (!is_static) {
      table_.note_hit(guess.index);
      summary.add({Line::Form::dynamic_field, guess.index}, field);
    }
    line = guess;
    return true;
  }

  // Returns false if the field has become a candidate.
  [[gnu::flatten, gnu::noinline]] bool search(const Field& field, Line& line) {
    if (field.never_indexed) {
      line = find_name(key_of(field), kAllEntries);
      return true;
    }
    const HashedField key(field.name, field.value);
    const auto static_name = static_index_.find_name(key);
    if (const auto index = table_.contents().find(key)) {
      table_.note_hit(*index);
      line = {Line::Form::dynamic_field, *index};
    } else if (!static_name) {
      return note_miss(field, key, line = use_dynamic_name(key));
    } else if (const auto position = static_index_.find(key)) {
      line = {Line::Form::static_field, *position};
    } else {
      return note_miss(field, key, line = {Line::Form::static_name, *static_name});
    }
    table_.last_hits()[LastHits::shape_of(field.name, field.value)] = line;
    return true;
  }

  Line use_dynamic_name(const HashedField& key) {
    const auto index = table_.contents().find_name(key);
    if (!index) return {Line::Form::literal_name};
    // That is a use of the entry only if it is there for its name alone.
    if (table_.entries().numbered(*index).value.empty()) table_.note_hit(*index);
    return {Line::Form::dynamic_name, *index};
  }

  bool note_miss(const Field& field, const HashedField& key, Line& line) {
    const Indexing indexing = indexing_of(field, policy_.indexing);
    if (indexing == Indexing::never) return true;
    const bool is_named = line.form != Line::Form::literal_name;
    const auto bid =
        table_.note_miss(key, key.value.size() + (is_named ? 0 : key.name.size()), indexing);
    if (bid.gain == 0 && is_named) return true;
    candidates_.push_back({&line, &field, key, bid});
    return false;
  }

  Line find_name(const HashedField& key, std::uint64_t end) const {
    if (const auto index = static_index_.find_name(key)) return {Line::Form::static_name, *index};
    if (const auto index = table_.contents().find_name(key, end))
      return {Line::Form::dynamic_name, *index};
    return {Line::Form::literal_name};
  }

  void store_candidates(SectionSummary& summary) {
    const std::uint64_t insert_count = table_.entries().next_number();
    for (const Candidate& candidate : candidates_) {
      // An earlier candidate may have been the same field.
      const bool has_grown = table_.entries().next_number() > insert_count;
      const auto index = has_grown ? table_.contents().find(candidate.key) : std::nullopt;
      *candidate.line = index ? Line{Line::Form::dynamic_field, *index}
                              : store(candidate.key, *candidate.line, candidate.bid);
      summary.add(*candidate.line, *candidate.field);
    }
  }

  Line store(const HashedField& key, Line name, const EncoderTable::Bid& bid) {
    if (table_.store(key, name, bid))
      return {Line::Form::dynamic_field, table_.entries().number_of(0)};
    if (name.form == Line::Form::literal_name) name = find_name(key, kAllEntries);
    return name.form == Line::Form::literal_name && !key.value.empty() ? store_name(key.name)
                                                                       : name;
  }

  // A name whose values do not repeat is kept with an empty value.
  Line store_name(std::string_view name) {
    constexpr Line kLiteral{Line::Form::literal_name};
    const HashedField key(name, {});
    if (!table_.store(key, kLiteral, table_.note_miss(key, name.size(), Indexing::adaptive)))
      return kLiteral;
    return {Line::Form::dynamic_name, table_.entries().number_of(0)};
  }

  // An entry may have been evicted or copied since it was found, or be one that would block.
  void settle_references(SectionPlan& plan, std::uint64_t usable_end) const {
    const std::uint64_t first = table_.first_settled();
    if (plan.summary.oldest_reference() >= first &&
        plan.summary.required_insert_count <= usable_end)
      return;
    SectionSummary summary;
    const Field* field = plan.fields.data();
    for (Line& line : plan.lines) {
      if (line.is_dynamic() && (line.index < first || line.index >= usable_end)) {
        line = find_usable(*field, usable_end);
      }
      summary.add(line, *field++);
    }
    plan.summary = summary;
  }

  Line find_usable(const Field& field, std::uint64_t usable_end) const {
    const HashedField key = key_of(field);
    const std::uint64_t first = table_.draining_index();
    if (!field.never_indexed) {
      const auto index = table_.contents().find(key, usable_end);
      if (index && *index >= first) return {Line::Form::dynamic_field, *index};
    }
    const Line name = find_name(key, usable_end);
    return name.is_dynamic() && name.index < first ? Line{Line::Form::literal_name} : name;
  }

  Settings settings_;
  Policy policy_;
  const StaticIndex& static_index_ = static_index();
  PeerState peer_;
  EncoderTable table_;

  // Room for one section, which is reused.
  std::vector<Line> lines_;
  std::vector<Candidate> candidates_;
  Buffer section_;
};

}  // namespace

std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options) {
  return std::make_unique<Rfc9204Encoder>(options);
}

}  // namespace hpackcheck::codec::qpack
