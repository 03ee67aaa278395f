#include <algorithm>
#include <string>

#include "codec/bohe09/dynamic_cache.hpp"
#include "codec/bohe09/format.hpp"
#include "codec/bohe09/grammar.hpp"
#include "codec/bohe09/numeric.hpp"
#include "codec/bohe09/tables.hpp"
#include "codec/bohe09/uvarint.hpp"
#include "codec/common/block_decoder.hpp"
#include "codec/common/buffer.hpp"

namespace hpackcheck::codec::bohe09 {
namespace {

// Each instance of a value is an element of its own, so a cut never makes it read an earlier one
// again, and an ephemeral value is never held whole.
class BoheDecoder final : public BlockDecoder {
 public:
  explicit BoheDecoder(const DecoderOptions& options) : BlockDecoder(options.limits) {}

  void set_table_size_setting(std::uint32_t setting) override { cache_.set_cap(setting); }

  void visit_table(FieldSink& sink) const override {
    for (std::uint64_t number = cache_.next_number(); number-- != cache_.oldest_number();) {
      auto [name, type, instances] = cache_.numbered(number);
      while (!instances.empty()) sink.on_field({name, instances.take(), false, type});
    }
  }
  std::uint64_t table_size() const override { return cache_.size(); }
  void visit_references(FieldSink& /*sink*/) const override {}

 private:
  enum class Next : std::uint8_t { group_count, group_prefix, item, value_prefix, instance, end };

  void read_elements(Input& input) override {
    while (!input.at_end() && read_element(input)) input.commit();
  }

  Cause end_block() override {
    if (next_ != Next::end) return Cause::truncated;
    next_ = Next::group_count;
    return Cause::none;
  }

  // The first octet of the element is there.
  bool read_element(Input& input) {
    switch (next_) {
      case Next::group_count:
        return read_group_count(input);
      case Next::group_prefix:
        return read_group_prefix(input);
      case Next::item:
        return read_item(input);
      case Next::value_prefix:
        return read_value_prefix(input);
      case Next::instance:
        return read_instance(input);
      case Next::end:
        break;
    }
    return input.fail(Cause::trailing_octets);
  }

  // "Header Serialization".
  bool read_group_count(Input& input) {
    groups_left_ = input.take() + 1U;
    next_ = Next::group_prefix;
    return true;
  }

  // "Header Group Prefix".
  bool read_group_prefix(Input& input) {
    const Prefix prefix = Prefix::of(input.take());
    group_type_ = static_cast<GroupType>(prefix.type);
    if (prefix.flag && !carries_values(group_type_)) return input.fail(Cause::reserved_bit_set);
    ephemeral_ = prefix.flag;
    items_left_ = prefix.count;
    --groups_left_;
    next_ = Next::item;
    return true;
  }

  bool read_item(Input& input) {
    item_offset_ = input.element_offset();
    if (group_type_ == GroupType::index) return read_index(input);
    if (group_type_ == GroupType::range) return read_range(input);
    if (!(group_type_ == GroupType::clone ? read_cloned_name(input) : read_name(input))) {
      return false;
    }
    next_ = Next::value_prefix;
    return true;
  }

  void end_item() {
    if (--items_left_ > 0) {
      next_ = Next::item;
    } else {
      next_ = groups_left_ > 0 ? Next::group_prefix : Next::end;
    }
  }

  // "Index Header Group".
  bool read_index(Input& input) {
    const unsigned index = input.take();
    return refer_to(input, index, index);
  }

  // "Index Range Header Group".
  bool read_range(Input& input) {
    if (!input.require(2)) return false;
    const unsigned first = input.take();
    const unsigned last = input.take();
    if (last <= first) return input.fail(Cause::range_invalid);
    return refer_to(input, first, last);
  }

  // Two octets can name 4168 fields. Once the list is refused, they cost no more than one.
  bool refer_to(Input& input, unsigned first, unsigned last) {
    if (!allocated(first, last)) return input.fail(Cause::index_out_of_range);
    for (unsigned index = first; index <= last && !list_refused(); ++index) emit_entry(index);
    end_item();
    return true;
  }

  bool allocated(unsigned first, unsigned last) const {
    if (last >= kFirstStaticIndex + kStaticEntries) return false;
    return first >= kFirstStaticIndex ||
           cache_.holds_slots(first, std::min(last, kFirstStaticIndex - 1));
  }

  void emit_entry(unsigned index) {
    if (index >= kFirstStaticIndex) {
      const Entry& entry = kStaticCache[index - kFirstStaticIndex];
      emit({entry.name, entry.value, false, ValueType::text}, item_offset_);
      return;
    }
    auto [name, type, instances] = cache_.numbered(cache_.number_in(index));
    while (!instances.empty()) emit({name, instances.take(), false, type}, item_offset_);
  }

  // "Cloned Index Header Group". The name is copied, as the clone may evict its entry.
  bool read_cloned_name(Input& input) {
    const unsigned index = input.take();
    if (!allocated(index, index)) return input.fail(Cause::index_out_of_range);
    name_ = index >= kFirstStaticIndex ? kStaticCache[index - kFirstStaticIndex].name
                                       : cache_.numbered(cache_.number_in(index)).name;
    return true;
  }

  // "Literal Header Group".
  bool read_name(Input& input) {
    const std::size_t length = input.take();
    if (length > limits().string_length) return input.fail(Cause::string_too_long);
    if (!input.require(length)) return false;
    name_ = input.take(length);
    return is_name(name_) || input.fail(Cause::name_invalid);
  }

  // "Header Values".
  bool read_value_prefix(Input& input) {
    const Prefix prefix = Prefix::of(input.take());
    if (prefix.flag) return input.fail(Cause::reserved_bit_set);
    value_.start(kValueTypes[prefix.type]);
    instances_left_ = prefix.count;
    next_ = Next::instance;
    return true;
  }

  bool read_instance(Input& input) {
    if (is_numeric(value_.type())) return read_numeric(input);
    return value_.type() == ValueType::text ? read_text(input) : read_binary(input);
  }

  // "UTF-8 Text Values".
  bool read_text(Input& input) {
    std::string_view coded;
    if (!read_counted(input, kTextCode.longest_coding(limits().string_length), coded)) return false;
    char* const text = text_.reserve(TextCode::decoding_room(coded.size()));
    const auto [size, error] = kTextCode.decode(coded, text);
    if (error) return input.fail(error.cause, input.offset() - coded.size() + error.offset);
    if (size > limits().string_length) return input.fail(Cause::string_too_long);
    end_instance({text, size}, size);
    return true;
  }

  // "Numeric Values" and "Timestamp Values".
  bool read_numeric(Input& input) {
    std::uint64_t number = 0;
    if (!read_uvarint(input, kNumberLimits, number)) return false;
    NumericText room;
    end_instance(format_numeric(value_.type(), number, room), uvarint_size(number));
    return true;
  }

  // "Binary Values".
  bool read_binary(Input& input) {
    std::string_view octets;
    if (!read_counted(input, limits().string_length, octets)) return false;
    end_instance(octets, octets.size());
    return true;
  }

  // A length and that many octets, which are refused before any of them is buffered.
  bool read_counted(Input& input, std::uint64_t longest, std::string_view& octets) const {
    std::uint64_t length = 0;
    if (!read_uvarint(input, {limits().integer_value, limits().integer_octets}, length)) {
      return false;
    }
    if (length > longest) return input.fail(Cause::string_too_long);
    if (!input.require(length)) return false;
    octets = input.take(length);
    return true;
  }

  void end_instance(std::string_view text, std::uint64_t size) {
    emit({name_, text, false, value_.type()}, item_offset_);
    if (!ephemeral_) value_.add(text, size, cache_.cap());
    if (--instances_left_ > 0) return;
    if (!ephemeral_) cache_.store(name_, value_);
    end_item();
  }

  DynamicCache cache_;

  // Where the block has got to.
  Next next_ = Next::group_count;
  unsigned groups_left_ = 0;
  GroupType group_type_ = GroupType::index;
  bool ephemeral_ = false;
  unsigned items_left_ = 0;
  std::uint64_t item_offset_ = 0;
  std::string name_;
  Value value_;
  unsigned instances_left_ = 0;

  Buffer text_;
};

}  // namespace

std::unique_ptr<Decoder> make_decoder(const DecoderOptions& options) {
  return std::make_unique<BoheDecoder>(options);
}

}  // namespace hpackcheck::codec::bohe09
