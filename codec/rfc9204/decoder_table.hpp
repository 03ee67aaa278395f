// Sections 3 and 4.3: a decoder's tables, and the encoder stream that fills the dynamic one.
#pragma once

#include <cstdint>
#include <string_view>

#include "codec/common/element_reader.hpp"
#include "codec/hpack/dynamic_table.hpp"
#include "codec/hpack/string_literal.hpp"
#include "codec/rfc9204/tables.hpp"
#include "codec/rfc9204/wire.hpp"

namespace hpackcheck::codec::qpack {

using StringReader = hpack::BasicStringReader<Limits>;

// Section 3.1.
inline bool look_up_static(Input& input, std::uint64_t index, Entry& entry) {
  if (index >= kStaticEntries) [[unlikely]]
    return input.fail(Cause::index_out_of_range);
  entry = kStaticTable[index];
  return true;
}

class DecoderTable {
 public:
  explicit DecoderTable(std::uint64_t max_capacity) : max_capacity_(max_capacity) {
    entries_.set_maximum_size(0);  // Section 3.2.2.
  }

  const hpack::DynamicTable& entries() const { return entries_; }
  std::uint64_t insert_count() const { return entries_.next_number(); }

  // Section 2.2.3. The index is below the Insert Count.
  bool look_up(Input& input, std::uint64_t absolute_index, Entry& entry) const {
    if (absolute_index < entries_.oldest_number()) [[unlikely]]
      return input.fail(Cause::entry_evicted);
    entry = entries_.numbered(absolute_index);
    return true;
  }

  // Reads and commits instructions until the input ends or one stops it.
  void read_instructions(Input& input, const Limits& limits, const StringReader& strings);

 private:
  bool read_instruction(Input& input, const Limits& limits, const StringReader& strings);
  bool read_set_capacity(Input& input, const Limits& limits);
  bool read_insert_with_name_reference(Input& input, const Limits& limits,
                                       const StringReader& strings);
  bool read_insert_with_literal_name(Input& input, const StringReader& strings);
  bool read_duplicate(Input& input, const Limits& limits);
  bool read_value_and_insert(Input& input, const StringReader& strings, std::string_view name);
  bool look_up_relative(Input& input, std::uint64_t index, Entry& entry) const;
  bool check_fit(Input& input, std::uint64_t octets) const;

  std::uint64_t max_capacity_;
  hpack::DynamicTable entries_;
};

}  // namespace hpackcheck::codec::qpack
