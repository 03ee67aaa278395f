// Counts what the test program does. Unlike a time, the count is the same on every run.
#pragma once

#include <cstdint>

namespace hpackcheck::codec::testing {

struct Work {
  std::uint64_t steps = 0;   // Basic blocks entered.
  std::uint64_t octets = 0;  // Copied, filled, compared or searched by the C library.
};

// Since the last call.
Work take_work();

template <typename Action>
Work work_of(Action action) {
  take_work();
  action();
  return take_work();
}

}  // namespace hpackcheck::codec::testing
