#include "hpackcheck/codec/error.hpp"

#include <array>
#include <iterator>

namespace hpackcheck::codec {
namespace {

struct Wording {
  Cause cause;
  std::string_view name;
  std::string_view description;
};

// In the order of the enumeration.
constexpr Wording kWordings[] = {
    {Cause::none, "none", "no error"},
    {Cause::truncated, "truncated", "the block ends inside an instruction"},
    {Cause::integer_too_large, "integer-too-large", "an integer is above the limit"},
    {Cause::integer_too_long, "integer-too-long", "an integer has too many octets"},
    {Cause::string_too_long, "string-too-long", "a name or value is longer than the limit"},
    {Cause::header_list_too_large, "header-list-too-large",
     "the header list is larger than the limit"},
    {Cause::index_zero, "index-zero", "an indexed field has index 0"},
    {Cause::index_out_of_range, "index-out-of-range", "an index refers to no entry"},
    {Cause::huffman_eos, "huffman-eos", "a string holds the EOS symbol"},
    {Cause::huffman_padding_too_long, "huffman-padding-too-long",
     "a string has more than 7 bits of padding"},
    {Cause::huffman_padding_invalid, "huffman-padding-invalid",
     "a string is padded with the wrong bits"},
    {Cause::huffman_eof_missing, "huffman-eof-missing", "a text ends before its EOF symbol"},
    {Cause::size_update_after_field, "size-update-after-field", "a size update follows a field"},
    {Cause::size_update_above_setting, "size-update-above-setting",
     "a size update is above the setting"},
    {Cause::size_update_missing, "size-update-missing", "no size update follows a lowered setting"},
    {Cause::size_update_skips_smallest, "size-update-skips-smallest",
     "a size update skips the smallest setting"},
    {Cause::unknown_opcode, "unknown-opcode", "an opcode is not defined"},
    {Cause::group_out_of_range, "group-out-of-range", "a header group is beyond the limit"},
    {Cause::range_invalid, "range-invalid", "the ends of a range are in the wrong order"},
    {Cause::reserved_bit_set, "reserved-bit-set", "a reserved bit is set"},
    {Cause::name_invalid, "name-invalid", "a name is not 1 to 255 token characters"},
    {Cause::utf8_invalid, "utf8-invalid", "a text is not UTF-8"},
    {Cause::trailing_octets, "trailing-octets", "octets follow the last group"},
    {Cause::empty_list, "empty-list", "the format cannot carry an empty list"},
    {Cause::value_not_representable, "value-not-representable",
     "the format cannot carry a value as its type"},
    {Cause::too_many_groups, "too-many-groups", "the list does not fit one block"},
    {Cause::capacity_above_setting, "capacity-above-setting", "a capacity is above the setting"},
    {Cause::entry_too_large, "entry-too-large", "an entry is larger than the table's capacity"},
    {Cause::entry_evicted, "entry-evicted", "an index refers to an entry that has been evicted"},
    {Cause::insert_count_invalid, "insert-count-invalid",
     "no encoder could have written the Required Insert Count"},
    {Cause::insert_count_too_small, "insert-count-too-small",
     "an index refers to an entry at or past the Required Insert Count"},
    {Cause::base_negative, "base-negative", "the Base is negative"},
    {Cause::too_many_blocked_streams, "too-many-blocked-streams",
     "more streams are blocked than the setting allows"},
    {Cause::held_sections_too_large, "held-sections-too-large",
     "the sections that wait are larger than the limit"},
    {Cause::acknowledgment_unexpected, "acknowledgment-unexpected",
     "a stream is acknowledged that has no section outstanding"},
    {Cause::increment_zero, "increment-zero", "an Insert Count Increment is 0"},
    {Cause::increment_too_large, "increment-too-large",
     "an Insert Count Increment goes beyond the entries sent"},
};

constexpr auto kCauses = [] {
  std::array<Cause, std::size(kWordings) - 1> all{};
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = kWordings[i + 1].cause;
  return all;
}();

}  // namespace

std::string_view name_of(Cause cause) { return kWordings[static_cast<std::size_t>(cause)].name; }

std::string_view describe(Cause cause) {
  return kWordings[static_cast<std::size_t>(cause)].description;
}

std::span<const Cause> causes() { return kCauses; }

}  // namespace hpackcheck::codec
