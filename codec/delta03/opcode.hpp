// Sections 6 and 8, with clone and kvsto numbered as in the examples (docs/formats.md).
#pragma once

#include <cstddef>
#include <cstdint>

namespace hpackcheck::codec::delta03 {

enum class Family : std::uint8_t { toggl, trang, clone, kvsto };

struct Opcode {
  static constexpr std::uint8_t kLast = 7;

  static constexpr Opcode of(std::uint8_t octet) {
    return {static_cast<Family>(octet / 2), octet % 2 == 0};
  }
  constexpr unsigned octet() const {
    return static_cast<unsigned>(family) * 2 + (stateful ? 0 : 1);
  }

  Family family = Family::toggl;
  bool stateful = true;  // Otherwise ephemeral.
};

// A run opens with its opcode and one less than the number of its fields.
inline constexpr std::size_t kRunHeaderSize = 2;
inline constexpr std::size_t kLongestRun = 256;
inline constexpr std::size_t kIndexSize = 2;

}  // namespace hpackcheck::codec::delta03
