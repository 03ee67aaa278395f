// How often an encoder expects a field to come again, from what it has seen. It knows no names.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "codec/common/fading.hpp"
#include "codec/common/matching.hpp"

namespace hpackcheck::codec::qpack {

// The uses that a field has had, each fading with age, stand for those that it will have.
struct Demand {
  static constexpr std::uint32_t kOneUse = 256;
  static constexpr std::uint32_t kMostUses = 0xffff;
  static constexpr std::uint16_t kNoName = 0xffff;

  std::uint16_t uses = 0;                // In kOneUse, as of the last.
  std::uint16_t last_used = 0;           // In sections. The count wraps, which only spoils a guess.
  std::uint16_t doubted_name = kNoName;  // Until the field first comes again.
};

class Forecast {
 public:
  // A larger table keeps its entries longer, so it is given a longer memory.
  explicit Forecast(std::uint32_t capacity)
      : pace_(kLongestHalfLife / std::clamp(capacity / 256, 4U, kLongestHalfLife)),
        recent_(std::bit_ceil(std::clamp(capacity / 8, 256U, 4096U))) {}

  void start_section() { ++now_; }
  bool is_used_now(const Demand& demand) const { return demand.last_used == now_; }

  std::uint32_t expected_uses(const Demand& demand) const {
    const std::uint32_t age = static_cast<std::uint16_t>(now_ - demand.last_used);
    return faded<kLongestHalfLife, kOblivion>(demand.uses, age * pace_);
  }

  void note_repeat(Demand& demand) {
    if (demand.doubted_name != Demand::kNoName) {
      std::uint8_t& doubt = doubts_[std::exchange(demand.doubted_name, Demand::kNoName)];
      doubt = static_cast<std::uint8_t>(doubt - std::min<unsigned>(doubt, kCertain / kDoubtSpan));
    }
    const std::uint32_t uses = std::min(expected_uses(demand) + Demand::kOneUse, Demand::kMostUses);
    demand.uses = static_cast<std::uint16_t>(uses);
    demand.last_used = now_;
  }

  // The field has come, and is not in the table.
  Demand note_miss(const HashedField& field) {
    Recent& recent = recent_[field.hash & (recent_.size() - 1)];
    const auto tag = static_cast<std::uint16_t>(field.hash >> 16 | 1);
    if (recent.tag == tag) {
      note_repeat(recent.demand);
    } else {
      recent = {tag, first_demand(field)};
    }
    return recent.demand;
  }

 private:
  static constexpr unsigned kCertain = 255;
  // A name's doubt follows about so many of its latest new values.
  static constexpr unsigned kDoubtSpan = 4;

  static constexpr std::uint32_t kLongestHalfLife = 64;
  static constexpr std::uint32_t kOblivion = 32 * kLongestHalfLife;

  struct Recent {
    std::uint16_t tag = 0;
    Demand demand;
  };

  // A first use counts for half at most. The doubt grows now, and shrinks if the value comes again.
  Demand first_demand(const HashedField& field) {
    const auto name = static_cast<std::uint16_t>(field.name_hash % doubts_.size());
    std::uint8_t& doubt = doubts_[name];
    const unsigned trust = kCertain - doubt;
    doubt = static_cast<std::uint8_t>(doubt + (trust + kDoubtSpan - 1) / kDoubtSpan);
    return {static_cast<std::uint16_t>(trust / 2), now_, name};
  }

  std::uint32_t pace_;  // How much one section adds to an age.
  std::uint16_t now_ = 0;
  std::vector<Recent> recent_;
  // By a hash of the name: how unlikely it is that a new value will come again.
  std::array<std::uint8_t, 1024> doubts_{};
};

}  // namespace hpackcheck::codec::qpack
