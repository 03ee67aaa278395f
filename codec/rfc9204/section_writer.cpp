#include "codec/rfc9204/section_writer.hpp"

#include "codec/hpack/string_literal.hpp"
#include "codec/rfc9204/tables.hpp"

namespace hpackcheck::codec::qpack {
namespace {

using Form = Line::Form;

struct Reference {
  Prefix prefix;
  std::uint64_t index;
};

// Sections 4.5.2 and 4.5.3.
Reference field_reference(std::uint64_t index, std::uint64_t base) {
  if (index < base) return {kIndexedLine, base - 1 - index};
  return {kPostBaseIndexedLine, index - base};
}

// Sections 4.5.4 and 4.5.5.
Reference name_reference(std::uint64_t index, std::uint64_t base, bool never_indexed) {
  if (index >= base) return {kLineWithPostBaseName.flagged(never_indexed), index - base};
  return {with_never_indexed(kLineWithNameReference, never_indexed), base - 1 - index};
}

// Section 4.5.1.2, for a Base that is not above the count.
Reference delta_base(std::uint64_t required_insert_count, std::uint64_t base) {
  if (base == required_insert_count) return {kDeltaBase, 0};
  return {kDeltaBase.flagged(), required_insert_count - base - 1};
}

char* write_reference(char* out, Reference reference) {
  return hpack::write_integer(out, reference.prefix, reference.index);
}

// The highest Base at which no index needs a second octet, if post-Base indices can then reach the
// newest reference in one.
std::uint64_t choose_base(const SectionSummary& summary) {
  const std::uint64_t count = summary.required_insert_count;
  const std::uint64_t base = std::min({count, summary.oldest_field + kIndexedLine.all_ones(),
                                       summary.oldest_name + kLineWithNameReference.all_ones()});
  return count - base <= kPostBaseIndexedLine.all_ones() ? base : count;
}

// The prefix, and each line, has two integers at most.
std::size_t room_for(const SectionPlan& plan) {
  return (plan.lines.size() + 1) * 2 * hpack::kLongestInteger +
         hpack::string_room(plan.summary.literal_octets);
}

// Section 4.5.1.1.
std::uint64_t encode_insert_count(std::uint64_t count, const Settings& settings) {
  return count == 0 ? 0 : count % (2 * max_entries(settings)) + 1;
}

char* write_line(char* out, Line line, const Field& field, std::uint64_t base, Huffman huffman) {
  if (line.form == Form::dynamic_field)
    return write_reference(out, field_reference(line.index, base));
  if (line.form == Form::static_field)
    return write_reference(out, {kIndexedLine.flagged(), line.index});
  const bool never = field.never_indexed;
  if (line.form == Form::static_name) {
    out = write_reference(
        out, {with_never_indexed(kLineWithNameReference, never).flagged(), line.index});
  } else if (line.form == Form::dynamic_name) {
    out = write_reference(out, name_reference(line.index, base, never));
  } else {
    // Section 4.5.6.
    const Prefix prefix = with_never_indexed(kLineWithLiteralName, never);
    out = hpack::write_string(out, prefix, field.name, kHuffmanCode, huffman);
  }
  return hpack::write_string(out, hpack::kRawString, field.value, kHuffmanCode, huffman);
}

}  // namespace

[[gnu::flatten]] std::string_view write_section(Buffer& buffer, const SectionPlan& plan,
                                                const Settings& settings, Huffman huffman) {
  const std::uint64_t count = plan.summary.required_insert_count;
  const std::uint64_t base = choose_base(plan.summary);
  char* const start = buffer.reserve(room_for(plan));
  char* out =
      hpack::write_integer(start, kRequiredInsertCount, encode_insert_count(count, settings));
  out = write_reference(out, delta_base(count, base));
  const Field* field = plan.fields.data();
  for (const Line& line : plan.lines) out = write_line(out, line, *field++, base, huffman);
  return {start, out};
}

}  // namespace hpackcheck::codec::qpack
