#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace hpackcheck::codec {

// What a count of past uses is still worth: h / (h + age), where h is the half-life, and nothing
// from kOblivion on. A table spares the division.
template <std::uint32_t kHalfLife, std::uint32_t kOblivion>
std::uint32_t faded(std::uint16_t uses, std::uint32_t age) {
  constexpr std::uint32_t kUnfaded = 1 << 15;
  static constexpr auto kShares = [] {
    std::array<std::uint16_t, kOblivion + 1> shares{};
    for (std::uint32_t at = 0; at < kOblivion; ++at) {
      shares[at] = static_cast<std::uint16_t>(kUnfaded * kHalfLife / (kHalfLife + at));
    }
    return shares;
  }();
  return uses * std::uint32_t{kShares[std::min(age, kOblivion)]} / kUnfaded;
}

}  // namespace hpackcheck::codec
