#include "conformance/support/process/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <utility>

#include "conformance/support/input_error.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kKeptErrorOutput = 4096;
constexpr double kSecondsOfGrace = 3;

// With its descendants, since a launcher may stand before the program.
std::uint64_t resident_pages(pid_t pid) {
  const std::filesystem::path folder = "/proc/" + std::to_string(pid);
  std::uint64_t mapped = 0;
  std::uint64_t pages = 0;
  std::ifstream(folder / "statm") >> mapped >> pages;
  std::ifstream children(folder / "task" / std::to_string(pid) / "children");
  for (pid_t child = 0; children >> child;) pages += resident_pages(child);
  return pages;
}

[[noreturn]] void fail_to_run(const std::string& program, int error) {
  const bool is_here = error == ENOENT && program.find('/') == std::string::npos &&
                       access(program.c_str(), F_OK) == 0;
  throw InputError(fmt::format("cannot run `{}`: {}", abridged(program),
                               is_here
                                   ? "it is not on the PATH; put ./ or its interpreter before it"
                                   : std::strerror(error)));
}

// "SIGSEGV, Segmentation fault"
std::string name_of_signal(int signal) {
  constexpr std::pair<int, std::string_view> kNames[] = {
      {SIGSEGV, "SIGSEGV"}, {SIGABRT, "SIGABRT"}, {SIGBUS, "SIGBUS"},   {SIGFPE, "SIGFPE"},
      {SIGILL, "SIGILL"},   {SIGKILL, "SIGKILL"}, {SIGTERM, "SIGTERM"}, {SIGTRAP, "SIGTRAP"}};
  for (const auto& [number, name] : kNames) {
    if (number == signal) return fmt::format("{}, {}", name, strsignal(signal));
  }
  return strsignal(signal);
}

// In the child. Returns only if the program cannot be run.
void become(char* const* arguments, pid_t parent, const std::array<int, 3>& streams) {
  setpgid(0, 0);
#ifdef __linux__
  // This also covers a SIGKILL, which no handler sees.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (getppid() != parent) return;
  std::signal(SIGPIPE, SIG_DFL);
  for (int stream = 0; stream < 3; ++stream) {
    dup2(streams[stream], stream);
    fcntl(stream, F_SETFD, 0);
  }
  execvp(arguments[0], arguments);
}

}  // namespace

void Process::open_pipe(Descriptor& reading, Descriptor& writing) {
  int ends[2];
  if (pipe(ends) != 0)
    throw InputError(fmt::format("cannot make a pipe: {}", std::strerror(errno)));
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  reading.reset(ends[0]);
  writing.reset(ends[1]);
}

Process::Process(const std::vector<std::string>& words) {
  // Another thread's child must not inherit these pipes.
  static std::mutex starting;
  const std::lock_guard lock(starting);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);

  Descriptor child_input, child_output, child_errors, outcome, child_outcome;
  open_pipe(child_input, input_);
  open_pipe(output_, child_output);
  open_pipe(errors_, child_errors);
  open_pipe(outcome, child_outcome);
  std::vector<char*> arguments(words.size() + 1);
  std::transform(words.begin(), words.end(), arguments.begin(),
                 [](const std::string& word) { return const_cast<char*>(word.c_str()); });

  group_ = free_group_place();
  if (group_ == nullptr) fail_to_run(words.front(), EAGAIN);
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ < 0) {
    *group_ = 0;
    fail_to_run(words.front(), errno);
  }
  if (pid_ == 0) {
    become(arguments.data(), parent, {child_input.get(), child_output.get(), child_errors.get()});
    const int error = errno;
    _exit(write(child_outcome.get(), &error, sizeof error) > 0 ? 127 : 126);
  }
  setpgid(pid_, pid_);
  *group_ = pid_;

  // A successful exec closes the pipe with nothing written.
  child_outcome.reset();
  if (int error = 0; read(outcome.get(), &error, sizeof error) > 0) {
    kill_and_reap();
    fail_to_run(words.front(), error);
  }
  for (const Descriptor* ours : {&input_, &output_, &errors_}) {
    fcntl(ours->get(), F_SETFL, O_NONBLOCK);
  }
}

Process::~Process() { kill_and_reap(); }

void Process::kill_and_reap() {
  kill(-pid_, SIGKILL);
  kill(pid_, SIGKILL);  // In case it has left its group.
  *group_ = 0;
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void Process::close_input() {
  input_.reset();
  unsent_.clear();
  sent_ = 0;
}

Process::Reading Process::read_line(std::string_view& line, Clock::time_point deadline,
                                    std::size_t longest) {
  std::size_t end = received_.find('\n', read_);
  while (end == std::string::npos) {
    received_.erase(0, std::exchange(read_, 0));
    const std::size_t searched = received_.size();
    if (searched > longest) return Reading::too_long;
    if (output_.get() < 0) return Reading::ended;
    if (interrupted(kSecondsOfGrace)) return Reading::abandoned;
    const bool late = Clock::now() >= deadline;
    const bool quiet = !exchange(deadline);
    // A child of its own may hold the pipe open after it has gone.
    if (quiet && ending() && !exchange(Clock::now())) return Reading::ended;
    end = received_.find('\n', searched);
    if (late && end == std::string::npos) return ending() ? Reading::ended : Reading::timed_out;
  }
  line = std::string_view(received_).substr(read_, end - read_);
  read_ = end + 1;
  return Reading::line;
}

// Waits a little for the pipes, and serves those that are ready. Returns whether any was.
bool Process::exchange(Clock::time_point deadline) {
  std::array<pollfd, 3> watched{{{sent_ < unsent_.size() ? input_.get() : -1, POLLOUT, 0},
                                 {output_.get(), POLLIN, 0},
                                 {errors_.get(), POLLIN, 0}}};
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
  const auto wait = std::clamp<std::chrono::milliseconds>(left, 0ms, 20ms);
  if (poll(watched.data(), watched.size(), static_cast<int>(wait.count())) <= 0) return false;
  if (watched[0].revents != 0) write_some();
  if (watched[1].revents != 0) read_some(output_, received_);
  if (watched[2].revents != 0) {
    read_some(errors_, error_output_);
    error_output_.erase(0, error_output_.size() - std::min(error_output_.size(), kKeptErrorOutput));
  }
  return true;
}

void Process::write_some() {
  const ssize_t count = write(input_.get(), unsent_.data() + sent_, unsent_.size() - sent_);
  if (count < 0) {
    if (errno != EAGAIN && errno != EINTR) close_input();
    return;
  }
  sent_ += static_cast<std::size_t>(count);
  if (sent_ < unsent_.size()) return;
  unsent_.clear();
  sent_ = 0;
}

void Process::read_some(Descriptor& source, std::string& target) {
  char buffer[64 * 1024];
  const ssize_t count = read(source.get(), buffer, sizeof buffer);
  if (count > 0) {
    target.append(buffer, static_cast<std::size_t>(count));
  } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
    source.reset();
  }
}

// It is not reaped here, so that its number cannot pass to another process before its group ends.
std::optional<std::string> Process::ending() const {
  siginfo_t info{};
  if (waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
      info.si_pid == 0) {
    return std::nullopt;
  }
  if (info.si_code == CLD_EXITED) return fmt::format("exited with status {}", info.si_status);
  return fmt::format("was killed by signal {} ({})", info.si_status,
                     name_of_signal(info.si_status));
}

std::optional<std::string> Process::await_end(Clock::time_point deadline) {
  std::optional<std::string> how;
  while (!(how = ending()) && Clock::now() < deadline) {
    exchange(std::min(deadline, Clock::now() + 1ms));
    received_.resize(read_);
  }
  return how;
}

std::uint64_t Process::resident_size() const {
  return resident_pages(pid_) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

void Process::discard_output() {
  for (int round = 0; round < 16 && exchange(Clock::now()); ++round) received_.resize(read_);
}

std::string Process::take_error_output() {
  discard_output();
  return std::exchange(error_output_, {});
}

}  // namespace hpackcheck
