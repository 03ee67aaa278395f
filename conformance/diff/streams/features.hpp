// What a QPACK story has that a plainer one would not. Those that are left in a shrunk story are
// what its failure needs, and the most telling of them names the finding.
#pragma once

#include <bitset>
#include <cstdint>
#include <string_view>

#include "conformance/judge/result.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck::streams {

// The most telling first.
enum class Feature : std::uint8_t {
  list_limit,
  padded_integer,
  cut_instruction,
  cut_section,
  cut_feedback,
  large_stream_id,
  large_integer,
  cancellation,
  several_sections_on_a_stream,
  count_larger_than_needed,
  partial_capacity,
  own_source_evicted,
  wrap_around,
  several_blocked,
  blocked,
  duplicate,
  inserted_dynamic_name,
  inserted_static_name,
  post_base_name,
  post_base_index,
  distant_base,
  lowered_capacity,
  eviction,
  full_table,
  never_indexed,
  relative_name,
  huffman,
  empty_list,
  empty_string,
  long_string,
  high_octets,
  continuation,
  static_index,
  static_name,
  increment,
  acknowledgment,
  dynamic_entry,
  count,
};

class Features {
 public:
  void add(Feature feature, bool is_present = true) {
    if (is_present) bits_.set(static_cast<std::size_t>(feature));
  }
  void remove(Feature feature) { bits_.reset(static_cast<std::size_t>(feature)); }
  bool has(Feature feature) const { return bits_.test(static_cast<std::size_t>(feature)); }
  bool includes(const Features& other) const { return (other.bits_ & ~bits_).none(); }
  std::size_t size() const { return bits_.count(); }
  std::uint64_t key() const { return bits_.to_ullong(); }
  std::vector<Feature> all() const;

 private:
  std::bitset<static_cast<std::size_t>(Feature::count)> bits_;
};

// Of the conversation that a failure shows.
Features features_of(const Failure& failure, const model::Format& format);

// All of it is safe to print.
struct Diagnosis {
  std::string_view name;    // For a finding's id.
  std::string_view phrase;  // As in "a blocked stream".
  std::string_view section;
  std::string_view advice;
};
const Diagnosis& diagnosis_of(Feature feature);
// Of a rule that is broken, by the name of its cause. Null if there is none such.
const Diagnosis* diagnosis_of(std::string_view cause, Role role);

}  // namespace hpackcheck::streams
