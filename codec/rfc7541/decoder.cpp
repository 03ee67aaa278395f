#include <algorithm>
#include <optional>

#include "codec/common/block_decoder.hpp"
#include "codec/hpack/dynamic_table.hpp"
#include "codec/hpack/string_literal.hpp"
#include "codec/rfc7541/representations.hpp"
#include "codec/rfc7541/tables.hpp"
#include "hpackcheck/codec/format.hpp"

namespace hpackcheck::codec {
namespace rfc7541 {
namespace {

class Rfc7541Decoder final : public BlockDecoder {
 public:
  explicit Rfc7541Decoder(const DecoderOptions& options) : BlockDecoder(options.limits) {}

  // Section 4.2: a setting only bounds the table. It takes a size update to change it.
  void set_table_size_setting(std::uint32_t setting) override {
    setting_ = setting;
    if (setting < table_.maximum_size()) {
      owed_update_ = std::min(setting, owed_update_.value_or(setting));
    }
  }

  void visit_table(FieldSink& sink) const override { table_.visit(sink); }
  std::uint64_t table_size() const override { return table_.size(); }
  void visit_references(FieldSink& /*sink*/) const override {}

 private:
  // Section 3.1.
  [[gnu::flatten]] void read_elements(Input& input) override {
    if (!seen_field_ && !read_beginning(input)) return;
    hpack::StringRoom name_room(long_name_);
    hpack::StringRoom value_room(long_value_);
    const hpack::StringReader strings(&kHuffmanCode, limits(), name_room, value_room);
    // With every call inlined, a copy lives in registers.
    Input cursor = input;
    while (!cursor.at_end() && read_field(cursor, strings)) cursor.commit();
    input = cursor;
  }

  Cause end_block() override {
    seen_field_ = false;
    return owed_update_ ? Cause::size_update_missing : Cause::none;
  }

  // Section 4.2: size updates come first. Returns whether a field follows them.
  bool read_beginning(Input& input) {
    while (!input.at_end() && kSizeUpdate.matches(input.peek())) {
      if (!read_size_update(input)) return false;
      input.commit();
    }
    if (input.at_end()) return false;
    if (owed_update_) return input.fail(Cause::size_update_missing);
    seen_field_ = true;
    return true;
  }

  // Section 6.3.
  bool read_size_update(Input& input) {
    std::uint32_t size = 0;
    if (!hpack::read_integer(input, kSizeUpdate, limits(), size)) return false;
    if (size > setting_) return input.fail(Cause::size_update_above_setting);
    if (owed_update_ && size > *owed_update_) return input.fail(Cause::size_update_skips_smallest);
    owed_update_.reset();
    table_.set_maximum_size(size);
    return true;
  }

  // Section 3.2.
  bool read_field(Input& input, const hpack::StringReader& strings) {
    const std::uint8_t first = input.peek();
    Field field;
    if (kIndexedField.matches(first)) {
      if (!read_indexed_field(input, field)) return false;
      emit(field, input.element_offset());
      return true;
    }
    if (kSizeUpdate.matches(first)) return input.fail(Cause::size_update_after_field);

    const bool indexing = kLiteralWithIndexing.matches(first);
    const hpack::Prefix prefix = indexing ? kLiteralWithIndexing : kLiteralWithoutIndexing;
    field.never_indexed = kLiteralNeverIndexed.matches(first);
    if (!read_literal(input, prefix, strings, field)) return false;
    emit(field, input.element_offset());
    if (indexing) table_.insert(field.name, field.value);
    return true;
  }

  // Section 6.1.
  bool read_indexed_field(Input& input, Field& field) {
    std::uint32_t index = 0;
    if (!hpack::read_integer(input, kIndexedField, limits(), index)) return false;
    return index == 0 ? input.fail(Cause::index_zero) : look_up(input, index, field);
  }

  // Section 6.2: an indexed name, or 0 and a new one; then the value.
  bool read_literal(Input& input, hpack::Prefix prefix, const hpack::StringReader& strings,
                    Field& field) {
    std::uint32_t index = 0;
    if (!hpack::read_integer(input, prefix, limits(), index)) return false;
    if (index == 0) return strings.read_name_and_value(input, field.name, field.value);
    return look_up(input, index, field) && strings.read_value(input, field.value);
  }

  // Section 2.3.3. The index is not 0.
  bool look_up(Input& input, std::uint32_t index, Field& field) const {
    if (index >= kFirstDynamicIndex + table_.count()) [[unlikely]] {
      return input.fail(Cause::index_out_of_range);
    }
    const Entry entry = index < kFirstDynamicIndex ? kStaticTable[index - 1]
                                                   : table_.aged(index - kFirstDynamicIndex);
    field.name = entry.name;
    field.value = entry.value;
    return true;
  }

  hpack::DynamicTable table_;
  std::uint32_t setting_ = hpack::kDefaultTableSize;
  // The next block must open with a size update to this or less (RFC 9113, section 4.3.1).
  std::optional<std::uint32_t> owed_update_;
  bool seen_field_ = false;
  Buffer long_name_;
  Buffer long_value_;
};

}  // namespace
}  // namespace rfc7541

std::unique_ptr<Decoder> make_decoder(const DecoderOptions& options) {
  return std::make_unique<rfc7541::Rfc7541Decoder>(options);
}

}  // namespace hpackcheck::codec
