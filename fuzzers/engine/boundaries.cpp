// Boundary coverage, for libFuzzer on Linux.
//
// `size < limit` and `size <= limit` take the same edges on nearly every input, so edges alone
// would neither keep nor look for the input that tells them apart. Here a comparison counts as new
// when its operands are first equal, and when they are first one apart, either way round.
#include "fuzzers/engine/boundaries.hpp"

#if defined(__linux__)

#include <cstdint>

// With coverage, these functions would call themselves for their own comparisons.
#if defined(__clang__)
#define HPACKCHECK_UNSANITIZED __attribute__((no_sanitize("address", "undefined", "coverage")))
#else
#define HPACKCHECK_UNSANITIZED
#endif

namespace {

constexpr unsigned kIndexBits = 14;
[[gnu::section("__libfuzzer_extra_counters"), gnu::used]] std::uint8_t reached[1 << kIndexBits];

HPACKCHECK_UNSANITIZED void landmark() {}

[[gnu::always_inline]] HPACKCHECK_UNSANITIZED inline void note(const void* caller,
                                                               std::uint64_t difference) {
  const std::uint64_t side = difference + 1;
  if (side > 2) return;
  // A distance within the code stays the same wherever the program is built or loaded.
  const std::uint64_t site =
      reinterpret_cast<std::uintptr_t>(caller) - reinterpret_cast<std::uintptr_t>(&landmark);
  reached[(3 * site + side) * 0x9e3779b97f4a7c15 >> (64 - kIndexBits)] = 1;
}

}  // namespace

// The linker's --wrap gives these names. libFuzzer learns constants from its own hooks.
#define HPACKCHECK_WRAP(hook, Operand)                                                    \
  extern "C" void __real___sanitizer_cov_trace_##hook(Operand, Operand);                  \
  extern "C" HPACKCHECK_UNSANITIZED void __wrap___sanitizer_cov_trace_##hook(Operand a,   \
                                                                             Operand b) { \
    if (hpackcheck::fuzz::comparisons_muted) return;                                      \
    note(__builtin_return_address(0), std::uint64_t{a} - b);                              \
    __real___sanitizer_cov_trace_##hook(a, b);                                            \
  }

HPACKCHECK_WRAP(cmp1, std::uint8_t)
HPACKCHECK_WRAP(cmp2, std::uint16_t)
HPACKCHECK_WRAP(cmp4, std::uint32_t)
HPACKCHECK_WRAP(cmp8, std::uint64_t)
HPACKCHECK_WRAP(const_cmp1, std::uint8_t)
HPACKCHECK_WRAP(const_cmp2, std::uint16_t)
HPACKCHECK_WRAP(const_cmp4, std::uint32_t)
HPACKCHECK_WRAP(const_cmp8, std::uint64_t)

#endif
