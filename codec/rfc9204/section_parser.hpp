// Section 4.5: the elements of an encoded field section.
#pragma once

#include <cstdint>
#include <optional>

#include "codec/rfc9204/decoder_table.hpp"

namespace hpackcheck::codec::qpack {

struct SectionPrefix {
  std::uint64_t required_insert_count = 0;
  std::uint64_t base = 0;
};

// Section 4.5.1.1.
inline std::optional<std::uint64_t> decode_insert_count(std::uint64_t encoded,
                                                        std::uint64_t most_entries,
                                                        std::uint64_t total_inserts) {
  if (encoded == 0) return 0;
  const std::uint64_t full_range = 2 * most_entries;
  if (encoded > full_range) return std::nullopt;
  const std::uint64_t max_value = total_inserts + most_entries;
  std::uint64_t count = max_value / full_range * full_range + encoded - 1;
  if (count > max_value) {
    if (count <= full_range) return std::nullopt;
    count -= full_range;
  }
  if (count == 0) return std::nullopt;
  return count;
}

// Section 4.5.1.2.
inline bool read_base(Input& input, const Limits& limits, SectionPrefix& prefix) {
  if (!input.require(1)) return false;
  const bool sign = kDeltaBase.has_flag(input.peek());
  std::uint64_t delta = 0;
  if (!hpack::read_integer(input, kDeltaBase, limits, delta)) return false;
  const std::uint64_t count = prefix.required_insert_count;
  if (sign && count <= delta) return input.fail(Cause::base_negative);
  prefix.base = sign ? count - delta - 1 : count + delta;
  return true;
}

// Section 4.5.1.
inline bool read_section_prefix(Input& input, const DecoderOptions& options,
                                std::uint64_t total_inserts, SectionPrefix& prefix) {
  std::uint64_t encoded = 0;
  if (!hpack::read_integer(input, kRequiredInsertCount, options.limits, encoded)) return false;
  const auto count = decode_insert_count(encoded, max_entries(options.settings), total_inserts);
  if (!count) return input.fail(Cause::insert_count_invalid);
  prefix.required_insert_count = *count;
  return read_base(input, options.limits, prefix);
}

// Reads the field lines of a section whose entries have all come.
class LineParser {
 public:
  LineParser(const DecoderTable& table, SectionPrefix prefix, const Limits& limits,
             const StringReader& strings)
      : table_(table), prefix_(prefix), limits_(limits), strings_(strings) {}

  bool read_line(Input& input, Entry& line, bool& never_indexed) const {
    const std::uint8_t first = input.peek();
    if (first >= kIndexedLine.pattern) return read_indexed(input, line);
    if (kPostBaseIndexedLine.matches(first)) return read_post_base_indexed(input, line);
    if (first >= kLineWithNameReference.pattern) {
      return read_with_name_reference(input, line, never_indexed);
    }
    if (first >= kLineWithLiteralName.pattern) {
      return read_with_literal_name(input, line, never_indexed);
    }
    return read_with_post_base_name(input, line, never_indexed);
  }

 private:
  // Section 4.5.2.
  bool read_indexed(Input& input, Entry& line) const {
    return read_reference(input, kIndexedLine, line);
  }

  // Section 4.5.3.
  bool read_post_base_indexed(Input& input, Entry& line) const {
    return read_post_base_reference(input, kPostBaseIndexedLine, line);
  }

  // Section 4.5.4.
  bool read_with_name_reference(Input& input, Entry& line, bool& never_indexed) const {
    never_indexed = has_never_indexed(kLineWithNameReference, input.peek());
    return read_reference(input, kLineWithNameReference, line) &&
           strings_.read_value(input, line.value);
  }

  // Section 4.5.5.
  bool read_with_post_base_name(Input& input, Entry& line, bool& never_indexed) const {
    never_indexed = kLineWithPostBaseName.has_flag(input.peek());
    return read_post_base_reference(input, kLineWithPostBaseName, line) &&
           strings_.read_value(input, line.value);
  }

  // Section 4.5.6.
  bool read_with_literal_name(Input& input, Entry& line, bool& never_indexed) const {
    never_indexed = has_never_indexed(kLineWithLiteralName, input.peek());
    return strings_.read_name_and_value(input, line.name, line.value, kLineWithLiteralName);
  }

  // Sections 3.1 and 3.2.5: the T bit, and a static or relative index.
  bool read_reference(Input& input, Prefix prefix, Entry& entry) const {
    const bool is_static = prefix.has_flag(input.peek());
    std::uint64_t index = 0;
    if (!hpack::read_integer(input, prefix, limits_, index)) return false;
    if (is_static) return look_up_static(input, index, entry);
    if (index >= prefix_.base) [[unlikely]]
      return input.fail(Cause::index_out_of_range);
    return look_up(input, prefix_.base - 1 - index, entry);
  }

  // Section 3.2.6.
  bool read_post_base_reference(Input& input, Prefix prefix, Entry& entry) const {
    std::uint64_t index = 0;
    return hpack::read_integer(input, prefix, limits_, index) &&
           look_up(input, prefix_.base + index, entry);
  }

  // Section 2.2.3.
  bool look_up(Input& input, std::uint64_t absolute_index, Entry& entry) const {
    if (absolute_index >= prefix_.required_insert_count) [[unlikely]]
      return input.fail(Cause::insert_count_too_small);
    return table_.look_up(input, absolute_index, entry);
  }

  const DecoderTable& table_;
  SectionPrefix prefix_;
  const Limits& limits_;
  const StringReader& strings_;
};

}  // namespace hpackcheck::codec::qpack
