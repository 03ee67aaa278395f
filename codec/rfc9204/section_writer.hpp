// Section 4.5: writes a field section whose representations have been chosen.
#pragma once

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

  Form form = Form::literal_name;
  std::uint64_t index = 0;  // Static or absolute.

  bool is_dynamic() const { return form == Form::dynamic_field || form == Form::dynamic_name; }
};

struct SectionPlan {
  std::span<const Field> fields;
  std::span<const Line> lines;  // One for each field.
  std::uint64_t oldest_reference = ~std::uint64_t{0};
  std::uint64_t required_insert_count = 0;
};

std::string_view write_section(Buffer& buffer, const SectionPlan& plan, const Settings& settings,
                               Huffman huffman);

}  // namespace hpackcheck::codec::qpack
