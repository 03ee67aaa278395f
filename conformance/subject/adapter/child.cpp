#include "conformance/subject/adapter/child.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <mutex>
#include <set>
#include <utility>

#include "conformance/subject/adapter/protocol.hpp"
#include "conformance/support/clock.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/process/process.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using Clock = Process::Clock;
using Seconds = std::chrono::duration<double>;

constexpr Seconds kDefaultTimeout{10};
constexpr Seconds kShortestStart{5};  // A runtime may need longer to start than to answer.
constexpr Seconds kTimeToExit{2};
constexpr Seconds kTimeToFlush{0.5};
constexpr std::size_t kLongestAnswer = std::size_t{32} * 1024 * 1024;
// They are the adapter's fault and not the library's, so more of them would tell nothing.
constexpr std::size_t kMostMisunderstandings = 12;

Clock::time_point after(Seconds wait) { return seconds_from_now(wait.count()); }

// `hpackcheck` names this very program, whether or not it is installed.
std::vector<std::string> words_of(const std::string& command) {
  std::vector<std::string> words = split_command(command);
  std::error_code error;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", error);
  if (!error && words.front() == "hpackcheck" && self.filename() == "hpackcheck") {
    words.front() = self;
  }
  return words;
}

// What all the processes of one adapter have in common.
struct Adapter {
  std::string command;
  std::vector<std::string> words;
  std::optional<Seconds> timeout;  // The user's.
  Traits traits{};

  std::atomic<Seconds> slowest_answer{Seconds(0)};
  std::atomic<std::size_t> hangs = 0;
  std::atomic<std::size_t> misunderstandings = 0;

  std::mutex mutex{};  // For the rest.
  std::set<std::string> unsupported{};
  std::optional<std::string> loss{};
};

class Child final : public Subject {
 public:
  explicit Child(std::shared_ptr<Adapter> adapter) : adapter_(std::move(adapter)) {}

  // Throws InputError if it does not answer.
  Traits start() {
    standing_opening_.clear();
    process_ = std::make_unique<Process>(adapter_->words);
    process_->send(std::string(protocol::kHello) + "\n");
    longest_answer_ = kLongestAnswer;
    std::string_view line;
    std::optional<Breakdown> breakdown =
        read_line(line, "hello", std::max(timeout(), kShortestStart));
    if (!breakdown) {
      if (const std::optional<Traits> traits = protocol::read_greeting(line)) return *traits;
      breakdown = nonsense(line, "hello", "`ok NAME`");
    }
    std::string message = fmt::format("the adapter `{}` does not start: {}",
                                      abridged(adapter_->command, 200), breakdown->description);
    message += shown_as_stderr(last_lines(process_->take_error_output()));
    process_.reset();
    throw InputError(message);
  }

  ~Child() override { rest(); }

  // An adapter that ends by itself can write its coverage or its leak report.
  void rest() override {
    if (!process_) return;
    process_->close_input();
    process_->await_end(after(kTimeToExit));
    process_.reset();
  }

  const Traits& traits() const override { return adapter_->traits; }

  Transcript converse(const Opening& opening, const std::vector<Request>& requests) override {
    return with_context(
        opening, [&](const std::string& opening_line, bool is_open, Transcript& transcript) {
          // An adapter that lacks the format need not know the words for streams.
          if (!is_open && !requests.empty() && requests.front().kind == Request::Kind::settings) {
            send(opening_line);
            auto breakdown = hear("new", protocol::Payload::nothing, transcript.opened);
            if (breakdown || transcript.opened.status != Answer::Status::ok) return breakdown;
            is_open = true;
          }
          std::string lines = is_open ? "" : opening_line;
          for (const Request& request : requests) protocol::write_request(lines, request);
          send(lines + opening_line);
          return hear_all(is_open, requests, transcript);
        });
  }

  Transcript interview(const Opening& opening,
                       const std::function<void(Endpoint&)>& conduct) override {
    return with_context(
        opening, [&](const std::string& opening_line, bool is_open, Transcript& transcript) {
          Interviewee interviewee(*this);
          if (!is_open) {
            send(opening_line);
            interviewee.breakdown = hear("new", protocol::Payload::nothing, transcript.opened);
          }
          if (!interviewee.breakdown && transcript.opened.status == Answer::Status::ok)
            conduct(interviewee);
          if (interviewee.breakdown) return interviewee.breakdown;
          send(opening_line);
          return hear_closing(transcript);
        });
  }

  std::unique_ptr<Subject> another() override { return std::make_unique<Child>(adapter_); }

  std::optional<std::string> loss() const override {
    const std::lock_guard lock(adapter_->mutex);
    return adapter_->loss;
  }

 private:
  struct Interviewee final : Endpoint {
    explicit Interviewee(Child& asked) : child(asked) {}

    Answer answer(const Request& request) override {
      Answer answer{.status = Answer::Status::unsupported};
      if (breakdown) return answer;
      std::string line;
      protocol::write_request(line, request);
      child.send(line);
      breakdown = child.hear(name_of(request.kind), protocol::payload_for(request.kind), answer);
      return answer;
    }

    Child& child;
    std::optional<Breakdown> breakdown;
  };

  // `talk` ends with the opening line. That closing `new` makes the library free its context, so a
  // crash there is this story's. The new context is then the next story's, so that none comes
  // between to absorb what is left over.
  template <typename Talk>
  Transcript with_context(const Opening& opening, Talk talk) {
    std::string opening_line;
    protocol::write_opening(opening_line, opening);
    if (is_unsupported(opening_line) || !runs()) {
      return {{.status = Answer::Status::unsupported}};
    }
    process_->forget_error_output();
    longest_answer_ = kLongestAnswer;

    const bool is_open = std::exchange(standing_opening_, opening_line) == opening_line;
    Transcript transcript;
    transcript.breakdown = talk(opening_line, is_open, transcript);
    if (transcript.opened.status != Answer::Status::ok) standing_opening_.clear();
    if (transcript.breakdown) {
      note_breakdown(*transcript.breakdown);
      if (abandoned_) return {{.status = Answer::Status::unsupported}};
    } else if (transcript.opened.status == Answer::Status::unsupported) {
      const std::lock_guard lock(adapter_->mutex);
      adapter_->unsupported.insert(opening_line);
    }
    return transcript;
  }

  void send(const std::string& lines) {
    process_->send(lines);
    longest_answer_ += 4 * lines.size();
  }

  bool is_unsupported(const std::string& opening_line) const {
    const std::lock_guard lock(adapter_->mutex);
    return adapter_->unsupported.contains(opening_line);
  }

  void give_up(std::string reason) {
    const std::lock_guard lock(adapter_->mutex);
    if (!adapter_->loss && !abandoned_) adapter_->loss = std::move(reason);
  }

  // Starts it if need be. What has been found so far must outlast a failure of that.
  bool runs() {
    try {
      if (!process_ && !abandoned_ && !loss()) start();
    } catch (const InputError& error) {
      give_up(error.what() +
              std::string("\n  If only one copy of it can run at a time, use --jobs 1."));
    }
    return process_ && !loss();
  }

  void note_breakdown(Breakdown& breakdown) {
    breakdown.last_output = last_lines(process_->take_error_output());
    process_.reset();
    if (breakdown.kind != Breakdown::Kind::nonsense) return;
    if (++adapter_->misunderstandings < kMostMisunderstandings) return;
    give_up(fmt::format("the adapter `{}` keeps breaking the protocol: {}",
                        abridged(adapter_->command, 200), breakdown.description));
  }

  std::optional<Breakdown> hear_all(bool is_open, const std::vector<Request>& requests,
                                    Transcript& transcript) {
    using protocol::Payload;
    if (auto breakdown = is_open ? std::nullopt : hear("new", Payload::nothing, transcript.opened))
      return breakdown;
    transcript.answers.reserve(requests.size());
    for (const Request& request : requests) {
      Answer answer;
      if (auto breakdown =
              hear(name_of(request.kind), protocol::payload_for(request.kind), answer)) {
        return breakdown;
      }
      transcript.answers.push_back(std::move(answer));
      if (request.weigh) transcript.memory.push_back(process_->resident_size());
    }
    return hear_closing(transcript);
  }

  // After a line too many, this reads the answer to the request before.
  std::optional<Breakdown> hear_closing(Transcript& transcript) {
    std::string_view line;
    if (auto breakdown = read_line(line, "new", patience())) return breakdown;
    const std::optional<Answer> closing = protocol::read_answer(line, protocol::Payload::nothing);
    if (closing && closing->status == transcript.opened.status && process_->unread().empty())
      return {};
    // Any of them may belong to another request, and the library is not to be blamed for that.
    transcript.answers.clear();
    return Breakdown{
        Breakdown::Kind::nonsense,
        fmt::format("its answers are out of step: the closing `new` got \"{}\"{}; each request "
                    "takes exactly one line",
                    abridged(line, 60), process_->unread().empty() ? "" : " and more lines")};
  }

  std::optional<Breakdown> hear(std::string_view verb, protocol::Payload payload, Answer& answer) {
    std::string_view line;
    const Clock::time_point asked = Clock::now();
    if (auto breakdown = read_line(line, verb, patience())) return breakdown;
    const Seconds taken = Clock::now() - asked;
    if (taken > adapter_->slowest_answer.load()) adapter_->slowest_answer = taken;
    std::optional<Answer> read = protocol::read_answer(line, payload);
    if (!read) return nonsense(line, verb, protocol::describe(payload));
    answer = std::move(*read);
    return std::nullopt;
  }

  Seconds timeout() const { return adapter_->timeout.value_or(kDefaultTimeout); }

  // A library that hangs on one story often hangs on hundreds.
  Seconds patience() const {
    if (adapter_->timeout || adapter_->hangs < 2) return timeout();
    return std::clamp(20 * adapter_->slowest_answer.load(), Seconds(0.5), timeout());
  }

  std::optional<Breakdown> read_line(std::string_view& line, std::string_view verb, Seconds wait) {
    switch (process_->read_line(line, after(wait), longest_answer_)) {
      case Process::Reading::line:
        return std::nullopt;
      case Process::Reading::too_long:
        return Breakdown{
            Breakdown::Kind::nonsense,
            fmt::format("it floods: its answer to `{}` passed {} MiB with no line feed", verb,
                        longest_answer_ >> 20)};
      case Process::Reading::ended:
        return Breakdown{
            Breakdown::Kind::crash,
            fmt::format(
                "it {} before it answered `{}`",
                process_->await_end(after(kTimeToExit)).value_or("closed its standard output"),
                verb)};
      case Process::Reading::abandoned:
        abandoned_ = true;
        return Breakdown{Breakdown::Kind::hang, "it was interrupted"};
      case Process::Reading::timed_out:
        break;
    }
    return diagnose_silence(verb, wait);
  }

  Breakdown diagnose_silence(std::string_view verb, Seconds wait) {
    ++adapter_->hangs;
    std::string text = fmt::format("no answer to `{}` in {:.3g} s", verb, wait.count());
    if (!process_->unread().empty()) {
      text += fmt::format("; \"{}\" came without a line feed, or only part was flushed",
                          abridged(process_->unread(), 40));
      return {Breakdown::Kind::hang, text};
    }
    // An adapter that is only holding its answers back lets them go when its input ends.
    process_->close_input();
    std::string_view line;
    if (process_->read_line(line, after(kTimeToFlush), longest_answer_) == Process::Reading::line) {
      text += "; it came when its input was closed, so flush standard output after each answer";
    } else if (verb == "hello") {
      text += "; it must read a line at a time, and flush standard output after each answer";
    }
    return {Breakdown::Kind::hang, text};
  }

  static Breakdown nonsense(std::string_view line, std::string_view verb, std::string_view wanted) {
    return {Breakdown::Kind::nonsense,
            fmt::format("it answered `{}` with \"{}\", where the protocol has {}; logs belong on "
                        "standard error",
                        verb, abridged(line, 60), wanted)};
  }

  std::shared_ptr<Adapter> adapter_;
  std::unique_ptr<Process> process_;
  std::string standing_opening_;  // Of the fresh context that the last conversation left.
  std::size_t longest_answer_ = kLongestAnswer;
  bool abandoned_ = false;  // The user would not wait for its answer.
};

}  // namespace

std::unique_ptr<Subject> start_child(const std::string& command,
                                     std::optional<double> timeout_seconds,
                                     const std::vector<std::string>& names_taken) {
  const auto adapter = std::make_shared<Adapter>();
  adapter->command = command;
  adapter->words = words_of(command);
  if (timeout_seconds) adapter->timeout = Seconds(*timeout_seconds);
  auto child = std::make_unique<Child>(adapter);

  Traits& traits = adapter->traits = child->start();
  traits.has_own_process = true;
  if (traits.name.empty()) traits.name = std::filesystem::path(adapter->words.front()).filename();
  traits.name = distinct_name(traits.name, names_taken);
  traits.flag = "--impl " + shell_quoted(command);
  if (timeout_seconds) traits.flag += fmt::format(" --timeout {}", *timeout_seconds);
  return child;
}

}  // namespace hpackcheck
