#include "conformance/model/rfc9204/framing.hpp"

#include <algorithm>

#include "conformance/model/hpack/integer.hpp"
#include "conformance/model/hpack/string_literal.hpp"
#include "conformance/model/rfc9204/parser.hpp"

namespace hpackcheck::model::rfc9204 {
namespace {

// By then an integer is padded or above 62 bits, and has passed our limit.
constexpr std::size_t kHopelessIntegerOctets = 16;

// Nothing if the string is whole.
std::optional<Frontier> skip_string(Cursor& cursor, unsigned first_bits) {
  const std::size_t start = cursor.offset();
  if (cursor.at_end()) return Frontier{Frontier::Place::before_value, start};
  const auto head = hpack::read_string_head(cursor, hpack::Strings::strict_huffman, "", first_bits);
  if (!head) return Frontier{Frontier::Place::in_integer, start};
  if (head->length.value > cursor.remaining()) {
    return Frontier{Frontier::Place::in_data, cursor.offset(), head->length.value, head->huffman};
  }
  cursor.take(head->length.value);
  return std::nullopt;
}

}  // namespace

bool Frontier::may_have_moved(std::string_view added, std::size_t size) const {
  if (place == Place::in_data) return size - offset >= data_length;
  if (place != Place::in_integer || size - added.size() - offset < kHopelessIntegerOctets) {
    return true;
  }
  return std::any_of(added.begin(), added.end(), [](unsigned char octet) { return octet < 0x80; });
}

Frontier frontier_of(std::string_view octets, const Layout& layout, const Format& format) {
  Cursor cursor = cursor_over(octets, format, Context::request, kLimits, false);
  std::optional<Frontier> stop;
  if (layout.has_name()) {
    stop = skip_string(cursor, layout.free_bits);
  } else if (!hpack::read_integer(cursor, layout.free_bits)) {
    stop = Frontier{Frontier::Place::in_integer, 0};
  }
  if (!stop && layout.has_value()) stop = skip_string(cursor, 8);
  return stop.value_or(Frontier{Frontier::Place::whole, cursor.offset()});
}

std::string least_continuation(std::string octets, const Layout& layout, const Format& format) {
  while (true) {
    const Frontier frontier = frontier_of(octets, layout, format);
    if (frontier.is_whole() || frontier.place == Frontier::Place::in_data) return octets;
    // A last octet of zero is padding unless it follows the prefix.
    octets.push_back(octets.size() - frontier.offset > 1 ? '\1' : '\0');
  }
}

Findings without_truncation(Findings findings) {
  if (findings.fault && findings.fault->cause == "truncated") findings.fault.reset();
  return findings;
}

void move_offsets(Findings& findings, std::size_t origin) {
  if (findings.fault) findings.fault->offset += origin;
  if (findings.objection) findings.objection->offset += origin;
}

void move_offsets(std::vector<Span>& spans, std::size_t origin) {
  for (Span& span : spans) span.offset += origin;
}

}  // namespace hpackcheck::model::rfc9204
