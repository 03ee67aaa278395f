#pragma once

#include <unistd.h>

#include <cstdio>
#include <functional>
#include <mutex>
#include <string>

#include "conformance/support/clock.hpp"

namespace hpackcheck {

// One line on standard error that is written over, if that is a terminal. For any thread.
class Progress {
 public:
  ~Progress() { clear(); }

  void show(const std::function<std::string()>& words, bool at_once = false) {
    constexpr double kInterval = 0.1;
    if (!terminal_) return;
    const std::lock_guard lock(mutex_);
    if (!at_once && stopwatch_.seconds() < shown_at_ + kInterval) return;
    shown_at_ = stopwatch_.seconds();
    std::fprintf(stderr, "\r\x1b[K%.0f s: %s", shown_at_, words().c_str());
  }

  void clear() const {
    if (terminal_) std::fputs("\r\x1b[K", stderr);
  }

  double seconds() const { return stopwatch_.seconds(); }

 private:
  bool terminal_ = isatty(STDERR_FILENO) != 0;
  Stopwatch stopwatch_;
  std::mutex mutex_;
  double shown_at_ = 0;
};

}  // namespace hpackcheck
