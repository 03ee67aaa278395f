#include "codec/rfc9204/decoder_table.hpp"

namespace hpackcheck::codec::qpack {
namespace {

// No code is longer than 30 bits. The fraction is 8/30, reduced so that 62 bits cannot overflow.
std::uint64_t least_decoded(std::uint64_t length, bool huffman) {
  return huffman ? length * 4 / 15 : length;
}

}  // namespace

[[gnu::flatten]] void DecoderTable::read_instructions(Input& input, const Limits& limits,
                                                      const StringReader& strings) {
  while (!input.at_end() && read_instruction(input, limits, strings)) input.commit();
}

// Section 4.3.
inline bool DecoderTable::read_instruction(Input& input, const Limits& limits,
                                           const StringReader& strings) {
  const std::uint8_t first = input.peek();
  if (first >= kInsertWithNameReference.pattern) {
    return read_insert_with_name_reference(input, limits, strings);
  }
  if (first >= kInsertWithLiteralName.pattern) return read_insert_with_literal_name(input, strings);
  if (first >= kSetCapacity.pattern) return read_set_capacity(input, limits);
  return read_duplicate(input, limits);
}

// Section 4.3.1.
inline bool DecoderTable::read_set_capacity(Input& input, const Limits& limits) {
  std::uint64_t capacity = 0;
  if (!hpack::read_integer(input, kSetCapacity, limits, capacity)) return false;
  if (capacity > max_capacity_) return input.fail(Cause::capacity_above_setting);
  entries_.set_maximum_size(capacity);
  return true;
}

// Section 4.3.2.
inline bool DecoderTable::read_insert_with_name_reference(Input& input, const Limits& limits,
                                                          const StringReader& strings) {
  const bool is_static = kInsertWithNameReference.has_flag(input.peek());
  std::uint64_t index = 0;
  Entry named;
  return hpack::read_integer(input, kInsertWithNameReference, limits, index) &&
         (is_static ? look_up_static(input, index, named)
                    : look_up_relative(input, index, named)) &&
         read_value_and_insert(input, strings, named.name);
}

// Section 4.3.3.
inline bool DecoderTable::read_insert_with_literal_name(Input& input, const StringReader& strings) {
  const auto may_fit = [&](std::uint64_t length, bool huffman) {
    return check_fit(input, least_decoded(length, huffman));
  };
  std::string_view name;
  return strings.read_name(input, kInsertWithLiteralName, name, may_fit) &&
         read_value_and_insert(input, strings, name);
}

// Section 4.3.4.
inline bool DecoderTable::read_duplicate(Input& input, const Limits& limits) {
  std::uint64_t index = 0;
  Entry original;
  if (!hpack::read_integer(input, kDuplicate, limits, index) ||
      !look_up_relative(input, index, original)) {
    return false;
  }
  entries_.duplicate(entries_.number_of(index));
  return true;
}

inline bool DecoderTable::read_value_and_insert(Input& input, const StringReader& strings,
                                                std::string_view name) {
  const auto may_fit = [&](std::uint64_t length, bool huffman) {
    return check_fit(input, name.size() + least_decoded(length, huffman));
  };
  std::string_view value;
  return strings.read_value(input, value, may_fit) &&
         check_fit(input, name.size() + value.size()) && entries_.insert(name, value);
}

// Section 3.2.5.
inline bool DecoderTable::look_up_relative(Input& input, std::uint64_t index, Entry& entry) const {
  if (index >= insert_count()) return input.fail(Cause::index_out_of_range);
  return look_up(input, entries_.number_of(index), entry);
}

// Section 3.2.2, for an entry whose strings have at least so many octets.
inline bool DecoderTable::check_fit(Input& input, std::uint64_t octets) const {
  return kEntryOverhead + octets <= entries_.maximum_size() || input.fail(Cause::entry_too_large);
}

}  // namespace hpackcheck::codec::qpack
