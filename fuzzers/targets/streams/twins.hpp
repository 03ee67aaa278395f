// Two of our QPACK decoders or encoders that get the same octets, one whole and one in fragments.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "fuzzers/targets/lifetime.hpp"
#include "fuzzers/targets/pairing.hpp"
#include "fuzzers/targets/target.hpp"

namespace hpackcheck::fuzz {

// Calls `take(fragment, is_last)` for each fragment that the case asks for, until it returns false.
template <typename Take>
void for_each_fragment(std::string_view octets, const Case& each, Take take) {
  std::size_t start = 0;
  for (const std::size_t cut : cuts_of(each, octets.size())) {
    if (!take(ExactCopy(octets.substr(start, cut - start)).view(), false)) return;
    start = cut;
  }
  take(ExactCopy(octets.substr(start)).view(), true);
}

template <typename Codec>
struct Twins {
  template <typename Make>
  explicit Twins(Make make) : whole(make()), fragmented(make_metered(heap, make)) {}

  void finish() { require_no_leak(std::move(fragmented), heap); }

  template <typename Action>
  void both(Action action) {
    action(*whole);
    const Metering metering(&heap);
    action(*fragmented);
  }

  // Octets of the encoder or decoder stream. `due` is why the model rejects them, if it does.
  codec::Error read(codec::Error (Codec::*reader)(std::string_view), std::string_view octets,
                    const Case& each, const model::Fault* due) {
    const codec::Error error = (*whole.*reader)(ExactCopy(octets).view());
    codec::Error other;
    for_each_fragment(octets, each, [&](std::string_view fragment, bool /*is_last*/) {
      const Metering metering(&heap);
      other = (*fragmented.*reader)(fragment);
      return !other;
    });
    if (error != other) {
      throw Finding(fmt::format("whole, the instructions give {}; in fragments, {}", show(error),
                                show(other)));
    }
    if (due == nullptr && !error) return error;
    if (due != nullptr && error && name_of(error.cause) == due->cause) {
      require_offset(error, due->offset, due->offset);
      return error;
    }
    throw Finding(fmt::format(
        "the verdict on instructions is wrong\n  expected  {}\n  actual    {}",
        due == nullptr ? "no error"
                       : fmt::format("{} at {} ({})", due->cause, due->offset, due->explanation),
        show(error)));
  }

  // A buffer may keep its largest size, so the allowance does not shrink.
  void require_heap_within(std::uint64_t octets) {
    allowance = std::max(allowance, octets);
    if (heap.peak <= static_cast<std::int64_t>(allowance)) return;
    throw Finding(fmt::format("{} octets of heap were held; {} should do", heap.peak, allowance));
  }

  void require_heap_now_within(std::uint64_t octets) const {
    if (heap.held <= static_cast<std::int64_t>(octets)) return;
    throw Finding(fmt::format("{} octets of heap are still held; {} should do", heap.held, octets));
  }

  HeapMeter heap{};  // Of `fragmented`.
  std::unique_ptr<Codec> whole;
  std::unique_ptr<Codec> fragmented;
  std::uint64_t allowance = 0;
};

// Why our codec rejects what has come of a stream of instructions, or null.
template <typename Outcome>
const model::Fault* rejection_of(const Outcome& outcome) {
  const model::Fault* rejection = outcome.findings.rejection();
  return rejection != nullptr ? rejection : outcome.foreseen.rejection();
}

}  // namespace hpackcheck::fuzz
