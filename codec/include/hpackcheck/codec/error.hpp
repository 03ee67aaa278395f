#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace hpackcheck::codec {

// docs/codec.md says when each arises.
enum class Cause : std::uint8_t {
  none,
  truncated,
  integer_too_large,
  integer_too_long,
  string_too_long,
  header_list_too_large,
  index_zero,
  index_out_of_range,
  huffman_eos,
  huffman_padding_too_long,
  huffman_padding_invalid,
  huffman_eof_missing,
  size_update_after_field,
  size_update_above_setting,
  size_update_missing,
  size_update_skips_smallest,
  unknown_opcode,
  group_out_of_range,
  range_invalid,
  reserved_bit_set,
  name_invalid,
  utf8_invalid,
  trailing_octets,
  empty_list,
  value_not_representable,
  too_many_groups,
  capacity_above_setting,
  entry_too_large,
  entry_evicted,
  insert_count_invalid,
  insert_count_too_small,
  base_negative,
  too_many_blocked_streams,
  held_sections_too_large,
  acknowledgment_unexpected,
  increment_zero,
  increment_too_large,
};

struct Error {
  Cause cause = Cause::none;
  // Decoding: octets from the start of the block, however it was cut into fragments.
  // Encoding: the position of the field in its list.
  std::uint64_t offset = 0;

  explicit operator bool() const { return cause != Cause::none; }
  bool operator==(const Error&) const = default;
};

// As in "index-out-of-range".
std::string_view name_of(Cause cause);
// As in "an index refers to no entry".
std::string_view describe(Cause cause);
// Every cause but `none`.
std::span<const Cause> causes();

}  // namespace hpackcheck::codec
