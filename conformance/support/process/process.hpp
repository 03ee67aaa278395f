#pragma once

#include <sys/types.h>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/support/descriptor.hpp"

namespace hpackcheck {

// Splits a command as a POSIX shell does, with no expansion. Throws InputError.
std::vector<std::string> split_command(std::string_view command);

// A child that is spoken to in lines. It and its own children end with this object, or with this
// program if a signal ends that.
class Process {
 public:
  using Clock = std::chrono::steady_clock;

  // A reading is abandoned a few seconds after an interruption (signals.hpp).
  enum class Reading { line, timed_out, ended, too_long, abandoned };

  // Throws InputError if it cannot be run.
  explicit Process(const std::vector<std::string>& words);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  // It is written while lines are being read, so neither side can block the other.
  void send(std::string_view text) { unsent_ += text; }
  void close_input();

  // `line` has no line feed, and lasts until the next call.
  Reading read_line(std::string_view& line, Clock::time_point deadline, std::size_t longest);
  // What has come on standard output after the last line read.
  std::string_view unread() const { return std::string_view(received_).substr(read_); }

  // For a child that is not spoken to, and must not be kept waiting by a full pipe.
  void discard_output();

  // As in "was killed by signal 11 (SIGSEGV, Segmentation fault)". Nothing if it still runs at the
  // deadline.
  std::optional<std::string> await_end(Clock::time_point deadline);

  // The memory that it holds, in octets. 0 where the system does not tell.
  std::uint64_t resident_size() const;

  // The end of its standard error, since it was last taken or forgotten.
  std::string take_error_output();
  void forget_error_output() { error_output_.clear(); }

 private:
  static void open_pipe(Descriptor& reading, Descriptor& writing);
  bool exchange(Clock::time_point deadline);
  void write_some();
  static void read_some(Descriptor& source, std::string& target);
  std::optional<std::string> ending() const;
  void kill_and_reap();

  std::atomic<pid_t>* group_ = nullptr;  // Each child leads a process group of its own.
  pid_t pid_ = -1;
  Descriptor input_;
  Descriptor output_;
  Descriptor errors_;
  std::string unsent_;
  std::size_t sent_ = 0;
  std::string received_;
  std::size_t read_ = 0;
  std::string error_output_;
};

}  // namespace hpackcheck
