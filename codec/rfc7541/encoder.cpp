#include <algorithm>

#include "codec/common/buffer.hpp"
#include "codec/common/repeat_history.hpp"
#include "codec/common/static_index.hpp"
#include "codec/hpack/searchable_table.hpp"
#include "codec/hpack/string_literal.hpp"
#include "codec/rfc7541/representations.hpp"
#include "codec/rfc7541/tables.hpp"
#include "hpackcheck/codec/format.hpp"

namespace hpackcheck::codec {
namespace rfc7541 {
namespace {

const StaticIndex& static_index() {
  static const StaticIndex index(kStaticTable);
  return index;
}

std::size_t room_for(std::span<const Field> fields) {
  std::size_t room = 2 * hpack::kLongestInteger;
  for (const Field& field : fields) {
    room += hpack::kLongestInteger + hpack::string_room(field.name.size()) +
            hpack::string_room(field.value.size());
  }
  return room;
}

// Each write_ function takes the place to write at, and returns the end of what it wrote.
class Rfc7541Encoder final : public Encoder {
 public:
  explicit Rfc7541Encoder(const EncoderOptions& options)
      : policy_(options.policy),
        size_limit_(options.table_size_limit),
        final_size_(std::min(hpack::kDefaultTableSize, size_limit_)) {}

  [[gnu::flatten]] Encoded encode(std::span<const Field> fields) override {
    char* const block = block_.reserve(room_for(fields));
    char* out = write_size_updates(block);
    size_in_use_ = 0;
    for (const Field& field : fields) out = write_field(out, field);
    return {{block, static_cast<std::size_t>(out - block)}};
  }

  void set_table_size_setting(std::uint32_t setting) override {
    final_size_ = std::min(setting, size_limit_);
    smallest_size_ = std::min(smallest_size_, final_size_);
  }

  void set_policy(Policy policy) override { policy_ = policy; }

 private:
  static constexpr std::uint32_t kUnchanged = 0xffffffff;

  // Section 4.2: the smallest size since the last block, then the final one.
  char* write_size_updates(char* out) {
    const std::uint32_t smallest = std::exchange(smallest_size_, kUnchanged);
    const bool dipped = smallest < final_size_;
    if (dipped) out = write_size_update(out, smallest);
    if (final_size_ != table_.entries().maximum_size()) out = write_size_update(out, final_size_);
    return out;
  }

  // Section 6.3.
  char* write_size_update(char* out, std::uint32_t size) {
    table_.set_maximum_size(size);
    return hpack::write_integer(out, kSizeUpdate, size);
  }

  char* write_field(char* out, const Field& field) {
    // Section 7.1.3: nothing that is done for a sensitive field depends on its value.
    if (field.never_indexed) {
      return write_literal(out, kLiteralNeverIndexed, name_index({field.name, {}}), field);
    }

    const HashedField hashed(field.name, field.value);
    if (const std::uint64_t index = field_index(hashed); index != 0) {
      history_.note_hit(hashed);
      if (index >= kFirstDynamicIndex) size_in_use_ += size_of({field.name, field.value});
      return hpack::write_integer(out, kIndexedField, index);
    }

    const std::uint64_t index = name_index(hashed);
    if (!should_store(hashed, indexing_of(field, policy_.indexing), index != 0)) {
      return write_literal(out, kLiteralWithoutIndexing, index, field);
    }
    table_.insert(hashed);
    size_in_use_ += size_of({field.name, field.value});
    return write_literal(out, kLiteralWithIndexing, index, field);
  }

  bool should_store(const HashedField& field, Indexing indexing, bool name_is_indexed) {
    if (indexing != Indexing::adaptive) return indexing == Indexing::always;
    const hpack::DynamicTable& table = table_.entries();
    const std::uint64_t size = size_of({field.name, field.value});
    const bool likely_again = history_.note_miss(field);
    // With nothing to evict, the indexing form is free, and has the wider prefix.
    if (table.count() == 0 || table.size() + size <= table.maximum_size()) return true;
    // Lists resemble each other, so one that overflows the table would evict what the next needs.
    if (size_in_use_ + size > table.maximum_size()) return false;
    if (size > std::uint64_t{table.maximum_size()} * 3 / 4) return false;
    return likely_again || !name_is_indexed;
  }

  // Section 6.2.
  char* write_literal(char* out, hpack::Prefix prefix, std::uint64_t index, const Field& field) {
    out = hpack::write_integer(out, prefix, index);
    if (index == 0) out = hpack::write_string(out, field.name, &kHuffmanCode, policy_.huffman);
    return hpack::write_string(out, field.value, &kHuffmanCode, policy_.huffman);
  }

  // Section 2.3.3. Both return 0 for none.
  std::uint64_t field_index(const HashedField& field) const {
    if (const auto number = table_.find(field)) return dynamic_index(*number);
    if (const auto position = static_index_.find(field)) return *position + 1;
    return 0;
  }
  std::uint64_t name_index(const HashedField& field) const {
    if (const auto position = static_index_.find_name(field)) return *position + 1;
    if (const auto number = table_.find_name(field)) return dynamic_index(*number);
    return 0;
  }
  std::uint64_t dynamic_index(std::uint64_t number) const {
    return kFirstDynamicIndex + table_.entries().age_of(number);
  }

  Policy policy_;
  std::uint32_t size_limit_;
  std::uint32_t final_size_;
  std::uint32_t smallest_size_ = kUnchanged;
  const StaticIndex& static_index_ = static_index();
  hpack::SearchableTable table_;
  RepeatHistory history_;
  std::uint64_t size_in_use_ = 0;  // Of the dynamic entries that this block has used or added.
  Buffer block_;
};

}  // namespace
}  // namespace rfc7541

std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options) {
  return std::make_unique<rfc7541::Rfc7541Encoder>(options);
}

}  // namespace hpackcheck::codec
