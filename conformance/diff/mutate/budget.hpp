#pragma once

#include <cstdint>
#include <string_view>

#include "conformance/model/format.hpp"

namespace hpackcheck::mutation {

// A few octets of input can ask the model for hours of work, which an engine would report as a
// hang. So a connection ends when it has spent this. The unit is about one octet of a list.
class Budget {
 public:
  static constexpr std::uint64_t kLongestBlock = 80 * 1024;

  // Enough to take 16-bit indices round once.
  explicit Budget(std::uint64_t units = 12'000'000) : left_(units) {}

  // For a connection that bounds its own work.
  static Budget unlimited() {
    Budget budget(kUnlimited);
    budget.longest_block_ = kUnlimited;
    return budget;
  }

  // All return whether there was enough.
  bool spend(std::uint64_t units) {
    left_ = units < left_ ? left_ - units : 0;
    return left_ > 0;
  }
  // For what the size of the block's list will not show.
  bool spend_on(std::string_view wire) {
    constexpr std::uint64_t kBlockCost = 512;
    return spend(wire.size() > longest_block_ ? left_ : kBlockCost + 4 * wire.size());
  }
  bool spend_on(std::string_view wire, const model::Format& format, Context context,
                const model::State& state) {
    constexpr std::size_t kManyEntries = 1024;
    if (!spend_on(wire)) return false;
    if (format.properties().ranges && state.entry_count() > kManyEntries) {
      for (const auto& parsed : format.parse(wire, context, {}, false).instructions) {
        if (parsed.instruction.operation == Operation::range) spend(8 * state.entry_count());
      }
    }
    return left_ > 0;
  }

 private:
  static constexpr std::uint64_t kUnlimited = ~std::uint64_t{0};

  std::uint64_t left_;
  std::uint64_t longest_block_ = kLongestBlock;
};

}  // namespace hpackcheck::mutation
