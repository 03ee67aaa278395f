// The elements of a story: the things in it that a fault may need. What is left of them when the
// story has been shrunk tells one fault from another.
#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/judge/result.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck {

// The most telling come first: a finding is named after the first that it needs.
enum class Element : std::uint8_t {
  earlier_connection,
  long_connection,
  carriage,
  fragments,
  refusal,
  list_limit,
  large_integer,
  padded_integer,
  never_indexed,
  huffman_ending,
  cookie,
  huffman,
  late_size_update,
  repeated_setting,
  owed_size_update,
  size_update_above_setting,
  several_settings,
  truncation,
  index_zero,
  several_size_updates,
  high_octets,
  invalid_field,
  many_fields,
  many_entries,
  capacity,
  empty_string,
  particular_text,
  dynamic_name,
  continuation,
  resize,
  static_entry,
  index_range,
  several_entries,
  entry,
  table,
  // Most stories have these, so they count only where there is nothing else.
  empty_list,
  several_blocks,
  several_fields,
  count,
};

class Elements {
 public:
  void add(Element element, bool present = true) {
    if (present) bits_.set(static_cast<std::size_t>(element));
  }
  bool has(Element element) const { return bits_[static_cast<std::size_t>(element)]; }
  bool includes(Elements some) const { return (bits_ & some.bits_) == some.bits_; }
  // The most telling first.
  std::vector<Element> all() const;
  std::uint64_t key() const { return bits_.to_ullong(); }

 private:
  std::bitset<static_cast<std::size_t>(Element::count)> bits_;
};

// `story` ends at its failure.
Elements elements_of(const Story& story, const Failure& failure, const model::Format& format);

// The story said without the element, and labelled by the model: in several ways, where sizes may
// have to follow. None if the element is not a matter of wording.
std::vector<Story> avoiding(Element element, const Story& story, const model::Format& format);

struct ElementWording {
  std::string_view name;    // For ids, so it must never change.
  std::string_view phrase;  // To follow "given". Empty where the broken rule says it all.
  std::string model::Sections::*section;
  std::string_view advice;
};
const ElementWording& wording_of(Element element);

}  // namespace hpackcheck
