#include "conformance/support/process/signals.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <ctime>

namespace hpackcheck {
namespace {

std::array<std::atomic<pid_t>, 1024> live_groups;
std::array<std::atomic<const char*>, 64> doomed_files;
std::atomic<bool> deferring = false;
std::atomic<int> deferred_signal = 0;
std::atomic<double> deferred_at = 0;
constexpr pid_t kReserved = -1;

// Unlike the standard clocks, this is sure to be safe in a handler.
double seconds_now() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

void on_ending_signal(int signal) {
  if ((signal == SIGINT || signal == SIGTERM) && deferring.exchange(false)) {
    deferred_at = seconds_now();
    deferred_signal = signal;
    return;
  }
  for (const std::atomic<pid_t>& group : live_groups) {
    if (const pid_t pid = group; pid > 0) kill(-pid, SIGKILL);
  }
  for (const std::atomic<const char*>& file : doomed_files) {
    if (const char* path = file) unlink(path);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void catch_ending_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGABRT}) {
    // A signal that we were told to ignore, as by nohup, stays ignored.
    if (std::signal(signal, on_ending_signal) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

std::atomic<pid_t>* free_group_place() {
  catch_ending_signals();
  for (std::atomic<pid_t>& place : live_groups) {
    if (pid_t free = 0; place.compare_exchange_strong(free, kReserved)) return &place;
  }
  return nullptr;
}

void remove_at_signal(const char* path) {
  for (std::atomic<const char*>& place : doomed_files) {
    if (const char* free = nullptr; place.compare_exchange_strong(free, path)) return;
  }
}

void keep_at_signal(const char* path) {
  for (std::atomic<const char*>& place : doomed_files) {
    if (place == path) place = nullptr;
  }
}

void defer_interruption() {
  deferring = true;
  catch_ending_signals();
}

bool interrupted(double seconds_ago) {
  return deferred_signal != 0 && seconds_now() >= deferred_at + seconds_ago;
}

void end_if_interrupted() {
  deferring = false;
  if (!interrupted()) return;
  std::fflush(nullptr);
  on_ending_signal(deferred_signal);
}

}  // namespace hpackcheck
