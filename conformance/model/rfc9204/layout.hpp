// The figures of sections 4.3 to 4.5, as data for the parser and the writer.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "conformance/model/rfc9204/instructions.hpp"

namespace hpackcheck::model::rfc9204 {

enum class Parts : std::uint8_t { number, index_and_value, name_and_value };

struct Layout {
  unsigned pattern = 0;    // In place, with every other bit zero.
  unsigned free_bits = 0;  // Those of the first octet in which the number or the name begins.
  Parts parts = Parts::number;
  std::string_view title{};  // It leads up to the number, or to the name's length.
  unsigned never_indexed_flag = 0;

  bool has_name() const { return parts == Parts::name_and_value; }
  bool has_value() const { return parts != Parts::number; }
};

// Each in the order of its Kind. Exactly one row matches each octet.
inline constexpr std::array<Layout, 5> kEncoderLayouts{{
    {0x20, 5, Parts::number, "set dynamic table capacity, capacity "},
    {0xc0, 6, Parts::index_and_value, "insert with name reference, static index "},
    {0x80, 6, Parts::index_and_value, "insert with name reference, relative index "},
    {0x40, 6, Parts::name_and_value, "insert with literal name, "},
    {0x00, 5, Parts::number, "duplicate, relative index "},
}};
inline constexpr std::array<Layout, 3> kDecoderLayouts{{
    {0x80, 7, Parts::number, "section acknowledgment, stream "},
    {0x40, 6, Parts::number, "stream cancellation, stream "},
    {0x00, 6, Parts::number, "insert count increment, increment "},
}};
inline constexpr std::array<Layout, 7> kLineLayouts{{
    {0xc0, 6, Parts::number, "indexed field line, static index "},
    {0x80, 6, Parts::number, "indexed field line, relative index "},
    {0x10, 4, Parts::number, "indexed field line, post-Base index "},
    {0x50, 4, Parts::index_and_value, "literal with name reference, static index ", 0x20},
    {0x40, 4, Parts::index_and_value, "literal with name reference, relative index ", 0x20},
    {0x00, 3, Parts::index_and_value, "literal with name reference, post-Base index ", 0x08},
    {0x20, 4, Parts::name_and_value, "literal with literal name, ", 0x10},
}};

inline constexpr unsigned kSignFlag = 0x80;  // Section 4.5.1.

inline const Layout& layout_of(EncoderInstruction::Kind kind) {
  return kEncoderLayouts[static_cast<std::size_t>(kind)];
}
inline const Layout& layout_of(DecoderInstruction::Kind kind) {
  return kDecoderLayouts[static_cast<std::size_t>(kind)];
}
inline const Layout& layout_of(FieldLine::Kind kind) {
  return kLineLayouts[static_cast<std::size_t>(kind)];
}

// The kind of element that opens with this octet.
template <typename Kind>
Kind kind_of(unsigned octet) {
  for (unsigned row = 0;; ++row) {
    const Layout& layout = layout_of(static_cast<Kind>(row));
    if (((octet & ~layout.never_indexed_flag) ^ layout.pattern) >> layout.free_bits == 0) {
      return static_cast<Kind>(row);
    }
  }
}

}  // namespace hpackcheck::model::rfc9204
