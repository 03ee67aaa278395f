#pragma once

#include <algorithm>
#include <mutex>
#include <optional>
#include <string>

#include "conformance/subject/subject.hpp"

namespace hpackcheck {

// How long to wait for a peer, and when to give it up. All its instances share this.
class Patience {
 public:
  explicit Patience(std::optional<double> timeout_seconds) : timeout_(timeout_seconds) {}

  double full_seconds() const { return timeout_.value_or(10); }
  // A peer that stalls on one story often stalls on hundreds.
  double seconds() const {
    const std::lock_guard lock(mutex_);
    return timeout_ || stalls_ == 0 ? full_seconds() : std::clamp(20 * slowest_, 0.5, 10.0);
  }

  void note_answer(double seconds) {
    const std::lock_guard lock(mutex_);
    slowest_ = std::max(slowest_, seconds);
  }

  // A stall, a flood or nonsense. Each takes long, so only so many are put up with.
  void note_trouble(const std::string& subject, const std::string& description) {
    constexpr std::size_t kMostTroubles = 24;
    std::unique_lock lock(mutex_);
    if (++stalls_ < kMostTroubles) return;
    lock.unlock();
    give_up(subject + " keeps breaking down: " + description);
  }

  // False if it had been given up before.
  bool give_up(std::string reason) {
    const std::lock_guard lock(mutex_);
    if (loss_) return false;
    loss_ = std::move(reason);
    return true;
  }

  std::optional<std::string> loss() const {
    const std::lock_guard lock(mutex_);
    return loss_;
  }

 private:
  std::optional<double> timeout_;  // The user's.
  mutable std::mutex mutex_;
  double slowest_ = 0;
  std::size_t stalls_ = 0;
  std::optional<std::string> loss_;
};

}  // namespace hpackcheck
