#include <algorithm>
#include <array>
#include <utility>

#include "codec/common/buffer.hpp"
#include "codec/common/repeat_history.hpp"
#include "codec/hpack/string_literal.hpp"
#include "codec/rfc7541/encoder_table.hpp"
#include "codec/rfc7541/representations.hpp"
#include "codec/rfc7541/tables.hpp"
#include "hpackcheck/codec/format.hpp"

namespace hpackcheck::codec {
namespace rfc7541 {
namespace {

std::size_t room_for(std::span<const Field> fields) {
  std::size_t room = 2 * hpack::kLongestInteger;
  for (const Field& field : fields) {
    room += hpack::kLongestInteger + hpack::string_room(field.name.size()) +
            hpack::string_room(field.value.size());
  }
  return room;
}

// A name of the static table is known by its index, which spares hashing it.
HashedField hashed(const Field& field, std::uint32_t static_name) {
  constexpr std::uint32_t kScatter = 0x9e3779b1;
  return {field.name, field.value, static_name != 0 ? static_name * kScatter : hash_of(field.name)};
}

EncoderTable::Name name_of(const HashedField& field, std::uint64_t index) {
  const bool is_static = index != 0 && index < kFirstDynamicIndex;
  const std::uint64_t number = is_static ? index : 64 + (field.name_hash >> 24) * 3 / 4;
  return {static_cast<NameNumber>(number), index != 0,
          index >= kLiteralWithoutIndexing.all_ones() && index < kLiteralWithIndexing.all_ones()};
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

  // An entry of either table: its position in the static one, or kStaticEntries and its number.
  // That wraps, which only spoils a guess.
  using Guess = std::uint32_t;
  static Guess guess_at(std::uint64_t number) {
    return static_cast<Guess>(kStaticEntries + number);
  }

  // Section 4.2: the smallest size since the last block, then the final one.
  char* write_size_updates(char* out) {
    const std::uint32_t smallest = std::exchange(smallest_size_, kUnchanged);
    const bool dipped = smallest < final_size_;
    if (dipped) out = write_size_update(out, smallest);
    if (final_size_ != entries().maximum_size()) out = write_size_update(out, final_size_);
    return out;
  }

  // Section 6.3.
  char* write_size_update(char* out, std::uint32_t size) {
    table_.set_maximum_size(size);
    return hpack::write_integer(out, kSizeUpdate, size);
  }

  // Most fields are in the entry that last held one of their shape, and need no hashing. Of the
  // value, only the length has a say in that guess (section 7.1).
  char* write_field(char* out, const Field& field) {
    if (field.never_indexed) [[unlikely]]
      return write_sensitive(out, field);
    Guess& guess = guesses_[(shape_of(field.name) + field.value.size()) % guesses_.size()];
    if (guess < kStaticEntries) {
      if (holds(kStaticTable[guess], field)) return write_index(out, guess + 1);
    } else if (const Guess age = guess_at(entries().number_of(0)) - guess;
               age < entries().count()) {
      if (holds(entries().aged(age), field)) return write_hit(out, entries().number_of(age));
    }
    return write_after_search(out, field, guess);
  }

  // Section 7.1.3: nothing that is done for a sensitive field depends on its value.
  [[gnu::noinline]] char* write_sensitive(char* out, const Field& field) {
    const std::uint32_t static_name = kStaticSearch.find_name(field.name);
    const std::uint64_t index = name_index(hashed({field.name}, static_name), static_name);
    return write_literal(out, kLiteralNeverIndexed, index, field);
  }

  [[gnu::flatten, gnu::noinline]] char* write_after_search(char* out, const Field& field,
                                                           Guess& guess) {
    const StaticSearch::Match in_static = kStaticSearch.find(field.name, field.value);
    if (in_static.field != 0) {
      guess = in_static.field - 1;
      return write_index(out, in_static.field);
    }
    const HashedField key = hashed(field, in_static.name);
    if (const auto number = table_.contents().find(key)) {
      guess = guess_at(*number);
      return write_hit(out, *number);
    }
    const std::uint64_t index = name_index(key, in_static.name);
    if (!table_.offer(key, name_of(key, index), indexing_of(field, policy_.indexing))) {
      return write_literal(out, kLiteralWithoutIndexing, index, field);
    }
    guess = guess_at(entries().number_of(0));
    return write_literal(out, kLiteralWithIndexing, index, field);
  }

  char* write_hit(char* out, std::uint64_t number) {
    const std::uint64_t index = dynamic_index(number);
    table_.note_hit(number);
    return write_index(out, index);
  }

  // Section 6.1.
  static char* write_index(char* out, std::uint64_t index) {
    return hpack::write_integer(out, kIndexedField, index);
  }

  // Section 6.2.
  char* write_literal(char* out, hpack::Prefix prefix, std::uint64_t index, const Field& field) {
    out = hpack::write_integer(out, prefix, index);
    if (index == 0) out = hpack::write_string(out, field.name, &kHuffmanCode, policy_.huffman);
    return hpack::write_string(out, field.value, &kHuffmanCode, policy_.huffman);
  }

  // Section 2.3.3. It is 0 if no table has the name.
  std::uint64_t name_index(const HashedField& field, std::uint32_t static_name) const {
    if (static_name != 0) return static_name;
    const auto number = table_.contents().find_name(field);
    return number ? dynamic_index(*number) : 0;
  }
  std::uint64_t dynamic_index(std::uint64_t number) const {
    return kFirstDynamicIndex + entries().age_of(number);
  }
  const hpack::DynamicTable& entries() const { return table_.entries(); }

  Policy policy_;
  std::uint32_t size_limit_;
  std::uint32_t final_size_;
  std::uint32_t smallest_size_ = kUnchanged;
  Buffer block_;
  EncoderTable table_;
  std::array<Guess, 256> guesses_{};
};

}  // namespace
}  // namespace rfc7541

std::unique_ptr<Encoder> make_encoder(const EncoderOptions& options) {
  return std::make_unique<rfc7541::Rfc7541Encoder>(options);
}

}  // namespace hpackcheck::codec
