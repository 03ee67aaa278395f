#pragma once

#include <algorithm>
#include <chrono>
#include <optional>

#include "conformance/implementation/signals.hpp"

namespace hpackcheck {

// Shares a run's time between finding differences and shrinking them. Without a limit, none of
// its answers depends on the time.
class RunClock {
 public:
  explicit RunClock(std::optional<double> limit = std::nullopt) : limit_(limit) {}

  // In seconds.
  double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  bool is_up() const { return interrupted() || (limit_ && elapsed() >= *limit_); }
  // A difference that is found at the last moment still deserves some shrinking.
  bool is_overrun() const {
    return interrupted() || (limit_ && elapsed() >= *limit_ + std::min(*limit_ / 4, 2.0));
  }

  // Shrinking what has probably been seen before may take a quarter of the time.
  bool allows_repeats() const { return !limit_ || on_repeats_ <= elapsed() / 4; }
  void spend_on_repeat(double seconds) { on_repeats_ += seconds; }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<double> limit_;
  double on_repeats_ = 0;
};

}  // namespace hpackcheck
