// What RFC 9204 calls its instructions and representations, in headings and in examples.
#pragma once

#include <cstdint>
#include <string_view>

#include "conformance/model/rfc9204/layout.hpp"

namespace hpackcheck::spec {

namespace qpack = model::rfc9204;

enum class Channel : std::uint8_t { encoder, decoder, request };

struct Form {
  std::string_view title;
  Channel channel;
  // Rows of the channel's layouts: for the dynamic table, and for the static one where a T bit
  // chooses. A section's prefix has none.
  unsigned row = 0;
  unsigned static_row = row;

  const qpack::Layout& layout(unsigned which) const {
    if (channel == Channel::encoder) return qpack::kEncoderLayouts.at(which);
    return channel == Channel::decoder ? qpack::kDecoderLayouts.at(which)
                                       : qpack::kLineLayouts.at(which);
  }
};

template <typename Kind>
constexpr unsigned row_of(Kind kind) {
  return static_cast<unsigned>(kind);
}

using EncoderKind = qpack::EncoderInstruction::Kind;
using DecoderKind = qpack::DecoderInstruction::Kind;
using LineKind = qpack::FieldLine::Kind;

inline constexpr Form kSectionPrefix{"Encoded Field Section Prefix", Channel::request};

// A title comes before any shorter one with which it starts.
inline constexpr Form kForms[] = {
    {"Set Dynamic Table Capacity", Channel::encoder, row_of(EncoderKind::set_capacity)},
    {"Insert with Name Reference", Channel::encoder, row_of(EncoderKind::insert_dynamic_name),
     row_of(EncoderKind::insert_static_name)},
    {"Insert with Literal Name", Channel::encoder, row_of(EncoderKind::insert_literal_name)},
    {"Duplicate", Channel::encoder, row_of(EncoderKind::duplicate)},
    {"Section Acknowledgment", Channel::decoder, row_of(DecoderKind::acknowledgment)},
    {"Stream Cancellation", Channel::decoder, row_of(DecoderKind::cancellation)},
    {"Insert Count Increment", Channel::decoder, row_of(DecoderKind::increment)},
    {"Indexed Field Line with Post-Base Index", Channel::request,
     row_of(LineKind::indexed_post_base)},
    {"Indexed Field Line", Channel::request, row_of(LineKind::indexed_relative),
     row_of(LineKind::indexed_static)},
    {"Literal Field Line with Name Reference", Channel::request, row_of(LineKind::relative_name),
     row_of(LineKind::static_name)},
    {"Literal Field Line with Post-Base Name Reference", Channel::request,
     row_of(LineKind::post_base_name)},
    {"Literal Field Line with Literal Name", Channel::request, row_of(LineKind::literal_name)},
};

}  // namespace hpackcheck::spec
