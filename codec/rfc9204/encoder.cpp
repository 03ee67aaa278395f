// Section 2.1.
#include <algorithm>
#include <vector>

#include "codec/common/repeat_history.hpp"
#include "codec/common/static_index.hpp"
#include "codec/hpack/searchable_table.hpp"
#include "codec/hpack/string_literal.hpp"
#include "codec/rfc9204/peer_state.hpp"
#include "codec/rfc9204/tables.hpp"
#include "codec/rfc9204/wire.hpp"

namespace hpackcheck::codec::qpack {
namespace {

constexpr std::uint64_t kNoIndex = ~std::uint64_t{0};

const StaticIndex& static_index() {
  static const StaticIndex index(kStaticTable);
  return index;
}

std::size_t room_for(std::span<const Field> fields) {
  std::size_t room = 2 * hpack::kLongestInteger;
  for (const Field& field : fields) {
    room += hpack::string_room(field.name.size()) + hpack::string_room(field.value.size());
  }
  return room;
}

struct Line {
  enum class Form : std::uint8_t { indexed, name_reference, literal_name };

  Form form = Form::literal_name;
  bool is_static = false;
  std::uint64_t index = 0;  // Static or absolute.
};

class Rfc9204Encoder final : public Encoder {
 public:
  explicit Rfc9204Encoder(const EncoderOptions& options)
      : settings_(options.settings),
        policy_(options.policy),
        capacity_(static_cast<std::uint32_t>(
            std::min<std::uint64_t>(options.settings.max_table_capacity, options.capacity_limit))) {
    table_.set_maximum_size(capacity_);
  }

  Encoded encode(std::uint64_t stream, std::span<const Field> fields) override {
    char* const inserts = instructions_ = inserts_.reserve(room_for(fields));
    usable_below_ = usable_below(stream);
    oldest_reference_ = kNoIndex;
    required_insert_count_ = 0;
    lines_.clear();
    for (const Field& field : fields) lines_.push_back(choose_line(field));
    if (required_insert_count_ > 0) {
      peer_.note_section(stream, oldest_reference_, required_insert_count_);
    }

    char* const section = section_.reserve(room_for(fields));
    char* out = write_prefix(section);
    for (std::size_t at = 0; at < fields.size(); ++at)
      out = write_line(out, lines_[at], fields[at]);
    return {{section, out}, {inserts, instructions_}};
  }

  Error read_decoder_stream(std::string_view octets) override {
    return peer_.read_decoder_stream(octets);
  }

  void set_policy(Policy policy) override { policy_ = policy; }

 private:
  // Sections 2.1.2 and 7.3.
  std::uint64_t usable_below(std::uint64_t stream) const {
    if (peer_.unacknowledged_sections() >= PeerState::kMostSections) return 0;
    const bool may_block =
        peer_.streams_at_risk() < settings_.blocked_streams || peer_.is_at_risk(stream);
    return may_block ? kNoIndex : peer_.known_received_count();
  }

  Line choose_line(const Field& field) {
    // Section 7.1.3: nothing that is done for a sensitive field depends on its value.
    if (field.never_indexed) return choose_name({field.name, {}});
    const HashedField hashed(field.name, field.value);
    if (const auto index = static_index().find(hashed)) return {Line::Form::indexed, true, *index};
    auto index = table_.find(hashed);
    if (index) {
      history_.note_hit(hashed);
    } else if (should_store(hashed, indexing_of(field, policy_.indexing))) {
      index = insert(hashed);
    }
    return index && *index < usable_below_ ? refer(Line::Form::indexed, *index)
                                           : choose_name(hashed);
  }

  Line choose_name(const HashedField& field) {
    if (const auto index = static_index().find_name(field)) {
      return {Line::Form::name_reference, true, *index};
    }
    const auto index = table_.find_name(field);
    return index && *index < usable_below_ ? refer(Line::Form::name_reference, *index) : Line{};
  }

  Line refer(Line::Form form, std::uint64_t index) {
    oldest_reference_ = std::min(oldest_reference_, index);
    required_insert_count_ = std::max(required_insert_count_, index + 1);
    return {form, false, index};
  }

  bool should_store(const HashedField& field, Indexing indexing) {
    if (indexing == Indexing::never) return false;
    if (indexing == Indexing::adaptive && !history_.note_miss(field)) return false;
    // Section 2.1.1.
    const hpack::DynamicTable& entries = table_.entries();
    std::uint64_t room = capacity_ - entries.size();
    for (auto index = entries.oldest_number(); room < size_of({field.name, field.value}); ++index) {
      if (index == oldest_reference_ || !peer_.is_evictable(index)) return false;
      room += size_of(entries.numbered(index));
    }
    return true;
  }

  // Sections 4.3.1 to 4.3.3.
  std::uint64_t insert(const HashedField& field) {
    const hpack::DynamicTable& entries = table_.entries();
    char* out = instructions_;
    if (entries.next_number() == 0) out = hpack::write_integer(out, kSetCapacity, capacity_);
    if (const auto position = static_index().find_name(field)) {
      out = hpack::write_integer(out, kInsertWithNameReference.flagged(), *position);
    } else if (const auto index = table_.find_name(field)) {
      out = hpack::write_integer(out, kInsertWithNameReference, entries.age_of(*index));
    } else {
      out = hpack::write_string(out, kInsertWithLiteralName, field.name, kHuffmanCode,
                                policy_.huffman);
    }
    instructions_ = hpack::write_string(out, field.value, &kHuffmanCode, policy_.huffman);
    table_.insert(field);
    peer_.note_insertion(entries.oldest_number());
    return entries.number_of(0);
  }

  // Section 4.5.1. The Base is the Required Insert Count.
  char* write_prefix(char* out) const {
    const std::uint64_t count = required_insert_count_;
    const std::uint64_t encoded = count == 0 ? 0 : count % (2 * max_entries(settings_)) + 1;
    return hpack::write_integer(hpack::write_integer(out, kRequiredInsertCount, encoded),
                                kDeltaBase, 0);
  }

  // Sections 4.5.2, 4.5.4 and 4.5.6.
  char* write_line(char* out, const Line& line, const Field& field) const {
    const std::uint64_t index =
        line.is_static ? line.index : required_insert_count_ - 1 - line.index;
    if (line.form == Line::Form::indexed) {
      return hpack::write_integer(out, kIndexedLine.flagged(line.is_static), index);
    }
    if (line.form == Line::Form::name_reference) {
      const Prefix prefix = with_never_indexed(kLineWithNameReference, field.never_indexed);
      out = hpack::write_integer(out, prefix.flagged(line.is_static), index);
    } else {
      const Prefix prefix = with_never_indexed(kLineWithLiteralName, field.never_indexed);
      out = hpack::write_string(out, prefix, field.name, kHuffmanCode, policy_.huffman);
    }
    return hpack::write_string(out, field.value, &kHuffmanCode, policy_.huffman);
  }

  Settings settings_;
  Policy policy_;
  std::uint32_t capacity_;
  hpack::SearchableTable table_;
  PeerState peer_;
  RepeatHistory history_;
  Buffer section_;
  Buffer inserts_;

  // Of the section being encoded.
  std::vector<Line> lines_;
  char* instructions_ = nullptr;
  std::uint64_t usable_below_ = 0;
  std::uint64_t oldest_reference_ = kNoIndex;
  std::uint64_t required_insert_count_ = 0;
};

}  // namespace

std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options) {
  return std::make_unique<Rfc9204Encoder>(options);
}

}  // namespace hpackcheck::codec::qpack
