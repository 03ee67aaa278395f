// Section 6, for the encoder.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "codec/common/entry.hpp"
#include "codec/delta03/opcode.hpp"
#include "codec/delta03/string_code.hpp"

namespace hpackcheck::codec::delta03 {

// Writes operations in the order given, and opens a run wherever one is needed.
class BlockWriter {
 public:
  // The most that each part of a block can take.
  static constexpr std::size_t kGroupIdRoom = 1;
  static constexpr std::size_t kToggleRoom = kRunHeaderSize + 2 * kIndexSize;
  static std::size_t literal_room(Entry entry) {
    return kRunHeaderSize + StringCode::encoding_room(entry.name.size()) +
           StringCode::encoding_room(entry.value.size());
  }

  BlockWriter(char* room, const StringCode& code, std::uint8_t group_id);

  // Flips each of the ascending `indices` once, with the shortest mix of toggles and ranges.
  void write_toggles(std::span<const std::uint32_t> indices, bool stateful);
  // A clone if the name has an index, or else a kvsto.
  void write_literal(Entry entry, std::optional<std::uint32_t> name_index, bool stateful);

  std::string_view block() const { return {begin_, static_cast<std::size_t>(out_ - begin_)}; }

 private:
  void begin_field(Opcode opcode);
  void write_index(std::uint32_t index);

  const StringCode& code_;
  char* begin_;
  char* out_;
  char* run_header_ = nullptr;
};

}  // namespace hpackcheck::codec::delta03
