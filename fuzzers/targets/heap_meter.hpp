#pragma once

#include <cstdint>

namespace hpackcheck::fuzz {

// Counts the heap that some code holds. It needs AddressSanitizer's allocator, and else stays at 0.
struct HeapMeter {
  std::int64_t held = 0;
  std::int64_t peak = 0;
  std::int64_t at_start = 0;  // What was held before the other two began to count.
};

// About how many microseconds this thread has taken under AddressSanitizer, judged by all that it
// has allocated. Unlike a clock, it gives the same in every run.
std::uint64_t effort_so_far();

// While it lives, this thread's allocations count towards the meter, or towards none if it is null.
class Metering {
 public:
  explicit Metering(HeapMeter* meter);
  ~Metering();
  Metering(const Metering&) = delete;
  Metering& operator=(const Metering&) = delete;

 private:
  HeapMeter* outer_;
};

}  // namespace hpackcheck::fuzz
