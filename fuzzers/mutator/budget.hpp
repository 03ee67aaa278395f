#pragma once

#include <cstdint>
#include <string_view>

#include "conformance/model/format.hpp"

namespace hpackcheck::fuzz {

// A few octets of input can ask the model for hours of work, which an engine would report as a
// hang. So a connection ends when it has spent this. The unit is about one octet of a list.
class Budget {
 public:
  // Enough to take 16-bit indices round once.
  explicit Budget(std::uint64_t units = 12'000'000) : left_(units) {}

  // Both return whether there was enough.
  bool spend(std::uint64_t units) {
    left_ = units < left_ ? left_ - units : 0;
    return left_ > 0;
  }
  // What the size of the block's list will not show: a range may toggle every entry.
  bool spend_on(std::string_view wire, const model::Format& format, const model::State& state) {
    constexpr std::uint64_t kLongestBlock = 80 * 1024;
    constexpr std::uint64_t kBlockCost = 512;
    const std::uint64_t reach = format.properties().ranges ? state.entry_count() / 256 : 0;
    return spend(wire.size() > kLongestBlock ? left_ : kBlockCost + wire.size() * (4 + reach));
  }

 private:
  std::uint64_t left_;
};

}  // namespace hpackcheck::fuzz
