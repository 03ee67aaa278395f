#pragma once

#include <chrono>

namespace hpackcheck {

using Deadline = std::chrono::steady_clock::time_point;

inline Deadline seconds_from_now(double seconds) {
  return Deadline::clock::now() +
         std::chrono::duration_cast<Deadline::duration>(std::chrono::duration<double>(seconds));
}

inline bool has_passed(Deadline deadline) { return Deadline::clock::now() >= deadline; }

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace hpackcheck
