// Section 4.5: writes a field section whose representations have been chosen.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>

#include "codec/common/buffer.hpp"
#include "codec/rfc9204/wire.hpp"

namespace hpackcheck::codec::qpack {

struct Line {
  enum class Form : std::uint8_t {
    static_field,
    dynamic_field,
    static_name,
    dynamic_name,
    literal_name,
  };

  Form form = Form::static_field;
  std::uint64_t index = 0;  // Static or absolute.

  bool is_dynamic() const { return form == Form::dynamic_field || form == Form::dynamic_name; }
};

// What has to be known of a section's lines before the first is written.
struct SectionSummary {
  static constexpr std::uint64_t kNone = std::uint64_t{1} << 63;

  void add(Line line, const Field& field) {
    if (line.form == Line::Form::dynamic_field) oldest_field = std::min(oldest_field, line.index);
    if (line.form == Line::Form::dynamic_name) oldest_name = std::min(oldest_name, line.index);
    if (line.is_dynamic()) required_insert_count = std::max(required_insert_count, line.index + 1);
    if (line.form > Line::Form::dynamic_field)
      literal_octets += field.name.size() + field.value.size();
  }
  std::uint64_t oldest_reference() const { return std::min(oldest_field, oldest_name); }

  std::uint64_t oldest_field = kNone;
  std::uint64_t oldest_name = kNone;
  std::uint64_t required_insert_count = 0;
  std::size_t literal_octets = 0;
};

struct SectionPlan {
  std::span<const Field> fields;
  std::span<Line> lines;  // One for each field.
  SectionSummary summary{};
};

std::string_view write_section(Buffer& buffer, const SectionPlan& plan, const Settings& settings,
                               Huffman huffman);

}  // namespace hpackcheck::codec::qpack
