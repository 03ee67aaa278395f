#include "conformance/implementation/signals.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>

namespace hpackcheck {
namespace {

std::array<std::atomic<pid_t>, 256> live_groups;
std::atomic<bool> deferring = false;
std::atomic<int> deferred_signal = 0;

void on_ending_signal(int signal) {
  if ((signal == SIGINT || signal == SIGTERM) && deferring.exchange(false)) {
    deferred_signal = signal;
    return;
  }
  for (const std::atomic<pid_t>& group : live_groups) {
    if (const pid_t pid = group; pid != 0) kill(-pid, SIGKILL);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void catch_ending_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGABRT}) {
    // A signal that we were told to ignore, as by nohup, stays ignored.
    if (std::signal(signal, on_ending_signal) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

}  // namespace

std::atomic<pid_t>* free_group_place() {
  catch_ending_signals();
  const auto place = std::find(live_groups.begin(), live_groups.end(), 0);
  return place == live_groups.end() ? nullptr : &*place;
}

void defer_interruption() {
  deferring = true;
  catch_ending_signals();
}

bool interrupted() { return deferred_signal != 0; }

void end_if_interrupted() {
  deferring = false;
  if (!interrupted()) return;
  std::fflush(nullptr);
  on_ending_signal(deferred_signal);
}

}  // namespace hpackcheck
