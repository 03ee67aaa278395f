// The heap that a decoder or an encoder starts with, and leaves behind.
#pragma once

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "fuzzers/targets/heap_meter.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {

// The meter then counts from what the new object holds, which may not follow a setting far.
template <typename Make>
auto make_metered(HeapMeter& meter, Make make) {
  constexpr std::int64_t kLargestStart = 256 * 1024;
  auto made = [&] {
    const Metering metering(&meter);
    return make();
  }();
  require(meter.peak <= kLargestStart, "a new context holds too much heap");
  meter = {.at_start = meter.held};
  return made;
}

template <typename Codec>
void require_no_leak(std::unique_ptr<Codec> codec, HeapMeter& meter) {
  {
    const Metering metering(&meter);
    codec.reset();
  }
  if (const std::int64_t left = meter.at_start + meter.held; left > 0)
    throw Finding(fmt::format("{} octets of heap were never freed", left));
}

}  // namespace hpackcheck::fuzz
