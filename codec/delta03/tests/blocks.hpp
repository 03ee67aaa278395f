// Section 6, for writing blocks in tests.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "codec/delta03/tables.hpp"

namespace hpackcheck::codec::delta03::test {

enum : char { kStoggl, kEtoggl, kStrang, kEtrang, kSclone, kEclone, kSkvsto, kEkvsto };
inline constexpr unsigned kCookieIndex = 5;
inline constexpr unsigned kAcceptIndex = 9;

inline std::string index(unsigned value) {
  return {static_cast<char>(value >> 8), static_cast<char>(value)};
}
inline std::string range(unsigned low, unsigned high) { return index(high) + index(low); }

inline std::string text(std::string_view octets) {
  std::string coded(StringCode::encoding_room(octets.size()), '\0');
  coded.resize(static_cast<std::size_t>(kRequestCode.encode(octets, coded.data()) - coded.data()));
  return coded;
}

// The same field `count` times, in as many runs as that takes.
inline std::string run(char opcode, const std::string& field, std::size_t count = 1) {
  std::string octets;
  for (std::size_t at = 0; at < count; ++at) {
    if (at % 256 == 0)
      octets += {opcode, static_cast<char>(std::min<std::size_t>(count - at, 256) - 1)};
    octets += field;
  }
  return octets;
}

inline std::string block(const std::string& runs, char group = 0) { return group + runs; }

}  // namespace hpackcheck::codec::delta03::test
