#include "conformance/model/rfc9204/section_reader.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "conformance/model/rfc9204/parser.hpp"
#include "conformance/model/rfc9204/references.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

std::uint64_t sum_or_huge(std::uint64_t a, std::uint64_t b) {
  return b > hpack::kHugeInteger - a ? hpack::kHugeInteger : a + b;
}

}  // namespace

bool SectionReader::read_prefix(std::uint64_t insert_count) {
  return read_required_insert_count(insert_count) && read_base();
}

// Section 4.5.1.1.
bool SectionReader::read_required_insert_count(std::uint64_t insert_count) {
  if (!read_encoded_insert_count(cursor_, prefix_)) return false;
  const Integer& encoded = prefix_.encoded_insert_count;
  const auto required = decode_insert_count(encoded.value, max_table_capacity_, insert_count);
  if (!required) {
    cursor_.fail({"insert-count-invalid", 0, "4.5.1.1",
                  "no encoder can send an encoded insert count of " + hpack::describe(encoded) +
                      " after " + count_of(insert_count, "insertion") +
                      " under a maximum capacity of " + std::to_string(max_table_capacity_)});
    return false;
  }
  required_insert_count_ = *required;
  explain("Required Insert Count", *required);
  // The table cannot hold more than MaxEntries, so older ones go before the section is unblocked.
  const std::uint64_t max_entries = max_table_capacity_ / kEntryOverhead;
  dropped_count_ = std::max(dropped_count_, *required - std::min(*required, max_entries));
  return true;
}

// Section 4.5.1.2.
bool SectionReader::read_base() {
  const std::size_t offset = cursor_.offset();
  if (!read_delta_base(cursor_, prefix_)) return false;
  const std::uint64_t delta = prefix_.delta_base.value;
  if (prefix_.sign && required_insert_count_ <= delta) {
    cursor_.fail({"base-negative", offset, "4.5.1.2",
                  "a Delta Base of " + hpack::describe(prefix_.delta_base) +
                      " with sign 1 is not below the Required Insert Count of " +
                      std::to_string(required_insert_count_)});
    return false;
  }
  base_ = prefix_.sign ? required_insert_count_ - delta - 1
                       : sum_or_huge(required_insert_count_, delta);
  if (delta > kLargestInteger) cursor_.findings().fields_uncertain = true;
  explain("Base", base_);
  return true;
}

std::optional<SectionReader::Line> SectionReader::read_line() {
  if (cursor_.at_end()) {
    judge_end();
    return std::nullopt;
  }
  has_lines_ = true;
  const std::size_t offset = cursor_.offset();
  std::optional<FieldLine> line = read_line_opening(cursor_);
  if (!line) return std::nullopt;
  const Field* entry = look_up(*line, offset);
  if (cursor_.findings().fault || !read_line_strings(cursor_, *line)) return std::nullopt;
  return Line{std::move(*line), entry};
}

const Field* SectionReader::look_up(const FieldLine& line, std::size_t offset) {
  switch (line.kind) {
    case FieldLine::Kind::indexed_static:
    case FieldLine::Kind::static_name:
      return static_entry(format_, line.index, offset, cursor_.findings());
    case FieldLine::Kind::indexed_relative:
    case FieldLine::Kind::relative_name:
      return relative_entry(line.index, offset);
    case FieldLine::Kind::indexed_post_base:  // Section 3.2.6.
    case FieldLine::Kind::post_base_name:
      return dynamic_entry(sum_or_huge(base_, line.index.value), offset);
    case FieldLine::Kind::literal_name:
      break;
  }
  return nullptr;
}

// Section 3.2.5.
const Field* SectionReader::relative_entry(const Integer& index, std::size_t offset) {
  // The difference of two numbers that pass 64 bits may be anything, but matters only if the
  // section can refer to some entry.
  if (base_ == hpack::kHugeInteger && index.value > kLargestInteger && required_insert_count_ > 0) {
    return nullptr;
  }
  if (index.value < base_) return dynamic_entry(base_ - 1 - index.value, offset);
  cursor_.fail(before_first_entry(index, "Base", base_, offset));
  return nullptr;
}

// Section 2.2.3.
const Field* SectionReader::dynamic_entry(std::uint64_t absolute, std::size_t offset) {
  explain("absolute index", absolute);
  if (absolute >= required_insert_count_) {
    cursor_.fail({"insert-count-too-small", offset, "2.2.3",
                  "absolute index " + hpack::describe({absolute}) +
                      " is not below the Required Insert Count of " +
                      std::to_string(required_insert_count_)});
    return nullptr;
  }
  references_.push_back(absolute);
  needed_insert_count_ = std::max(needed_insert_count_, absolute + 1);
  if (absolute < dropped_count_) cursor_.fail(evicted_entry(absolute, dropped_count_, offset));
  return table_.at(absolute);
}

// Section 2.2.1.
void SectionReader::judge_end() {
  if (!has_lines_) add_latitude(cursor_.findings(), "a section has no field lines");
  count_is_larger_than_needed_ = required_insert_count_ > needed_insert_count_;
  if (count_is_larger_than_needed_) {
    cursor_.allow_rejection_of_form("the Required Insert Count is larger than needed");
  }
}

// Adds to the span just read what its number comes to.
void SectionReader::explain(const char* name, std::uint64_t number) {
  if (!cursor_.annotating()) return;
  cursor_.last_span().meaning += std::string(": ") + name + " " + hpack::describe({number});
}

}  // namespace hpackcheck::model::rfc9204
