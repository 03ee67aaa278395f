#pragma once

#include <algorithm>
#include <functional>
#include <string_view>

#include "conformance/evidence/restoration.hpp"

namespace hpackcheck {

// The start of a block, up to a boundary between instructions, that is short enough to parse. What
// follows it starts with a field, so a late size update is still late.
inline std::string_view first_piece(std::string_view wire, const model::Decoder& decoder) {
  for (std::size_t size = 64 * 1024; size < wire.size() && can_restore(decoder.format());
       size *= 2) {
    const model::ParsedBlock parsed =
        decoder.format().parse(wire.substr(0, size), decoder.context(), {}, false);
    const auto last =
        std::find_if(parsed.instructions.rbegin(), parsed.instructions.rend(),
                     [](const auto& each) { return !is_size_update(each.instruction); });
    if (last != parsed.instructions.rend() && last->offset > 0) return wire.substr(0, last->offset);
  }
  return wire;
}

using TraceOfPiece =
    std::function<void(std::string_view piece, std::size_t offset, const model::Outcome&)>;

// The model takes hundreds of octets of memory for each instruction, so it gets a long block a
// piece at a time. The outcome has the last piece's fields, but the offsets and size of the whole.
inline model::Outcome decode_in_pieces(model::Decoder& decoder, std::string_view wire,
                                       const TraceOfPiece& trace = {}) {
  std::uint64_t list_size = 0;
  for (std::size_t base = 0; true;) {
    const std::string_view piece = first_piece(wire.substr(base), decoder);
    model::Outcome outcome = decoder.decode(piece, trace != nullptr);
    if (trace) trace(piece, base, outcome);
    outcome.list_size = list_size += outcome.list_size;
    if (outcome.findings.rejection() == nullptr && base + piece.size() < wire.size()) {
      base += piece.size();
      continue;
    }
    for (auto* fault : {&outcome.findings.fault, &outcome.findings.objection}) {
      if (*fault) (*fault)->offset += base;
    }
    return outcome;
  }
}

}  // namespace hpackcheck
