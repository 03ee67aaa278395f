#include "conformance/implementation/child.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "conformance/implementation/process.hpp"
#include "conformance/implementation/protocol.hpp"
#include "conformance/story/input_error.hpp"
#include "conformance/story/text.hpp"

namespace hpackcheck {
namespace {

using Clock = Process::Clock;
using Seconds = std::chrono::duration<double>;

constexpr Seconds kDefaultTimeout{10};
constexpr Seconds kShortestStart{5};  // A runtime may need longer to start than to answer.
constexpr Seconds kTimeToExit{2};
constexpr Seconds kTimeToFlush{0.5};
constexpr std::size_t kLongestAnswer = std::size_t{32} * 1024 * 1024;
constexpr std::size_t kShownErrorLines = 12;

Clock::time_point after(Seconds wait) {
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(wait);
}

std::string last_lines(std::string text) {
  while (text.ends_with('\n')) text.pop_back();
  std::size_t lines = 0;
  for (std::size_t at = text.size(); at > 0; --at) {
    if (text[at - 1] == '\n' && ++lines == kShownErrorLines) return text.substr(at);
  }
  return text;
}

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

class Child final : public Implementation {
 public:
  Child(const std::string& command, std::optional<double> timeout,
        const std::vector<std::string>& names_taken)
      : command_(command),
        words_(words_of(command)),
        timeout_is_users_(timeout.has_value()),
        timeout_(timeout ? Seconds(*timeout) : kDefaultTimeout) {
    traits_ = start();
    if (traits_.name.empty()) traits_.name = std::filesystem::path(words_.front()).filename();
    const std::string name = traits_.name;
    for (int copy = 2; std::count(names_taken.begin(), names_taken.end(), traits_.name) > 0;
         ++copy) {
      traits_.name = fmt::format("{}-{}", name, copy);
    }
    traits_.flag = "--impl " + shell_quoted(command);
    if (timeout) traits_.flag += fmt::format(" --timeout {}", *timeout);
  }

  // An adapter that ends by itself can write its coverage or its leak report.
  ~Child() override {
    if (!process_) return;
    process_->close_input();
    process_->await_end(after(kTimeToExit));
  }

  const Traits& traits() const override { return traits_; }

  Transcript converse(const Opening& opening, const std::vector<Request>& requests) override {
    std::string opening_line;
    protocol::write_opening(opening_line, opening);
    if (unsupported_.contains(opening_line) || !runs()) {
      return {{.status = Answer::Status::unsupported}};
    }
    process_->forget_error_output();

    // The closing `new` makes the library free its context, so a crash there is this story's.
    std::string lines = opening_line;
    for (const Request& request : requests) protocol::write_request(lines, request);
    process_->send(lines + opening_line);
    longest_answer_ = kLongestAnswer + 4 * lines.size();

    Transcript transcript;
    transcript.breakdown = hear_all(requests, transcript);
    if (transcript.breakdown) {
      transcript.breakdown->last_output = last_lines(process_->take_error_output());
      process_.reset();
    } else if (transcript.opened.status == Answer::Status::unsupported) {
      unsupported_.insert(opening_line);
    }
    return transcript;
  }

  std::optional<std::string> loss() const override { return loss_; }

 private:
  // Starts it again if need be. What has been found so far must outlast a failure of that.
  bool runs() {
    try {
      if (!process_ && !loss_) start();
    } catch (const InputError& error) {
      loss_ = error.what();
    }
    return !loss_;
  }

  Traits start() {
    process_ = std::make_unique<Process>(words_);
    process_->send(std::string(protocol::kHello) + "\n");
    longest_answer_ = kLongestAnswer;
    std::string_view line;
    std::optional<Breakdown> breakdown =
        read_line(line, "hello", std::max(timeout_, kShortestStart));
    if (!breakdown) {
      if (const std::optional<Traits> traits = protocol::read_greeting(line)) return *traits;
      breakdown = nonsense(line, "hello", "`ok NAME`");
    }
    std::string message = fmt::format("the adapter `{}` does not start: {}",
                                      abridged(command_, 200), breakdown->description);
    for (const std::string& each : printable_lines(last_lines(process_->take_error_output()))) {
      message += "\n  stderr: " + each;
    }
    process_.reset();
    throw InputError(message);
  }

  std::optional<Breakdown> hear_all(const std::vector<Request>& requests, Transcript& transcript) {
    using protocol::Payload;
    if (auto breakdown = hear("new", Payload::nothing, transcript.opened)) return breakdown;
    transcript.answers.reserve(requests.size());
    for (const Request& request : requests) {
      Answer answer;
      if (auto breakdown =
              hear(name_of(request.kind), protocol::payload_for(request.kind), answer)) {
        return breakdown;
      }
      transcript.answers.push_back(std::move(answer));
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
    slowest_answer_ = std::max<Seconds>(slowest_answer_, Clock::now() - asked);
    std::optional<Answer> read = protocol::read_answer(line, payload);
    if (!read) return nonsense(line, verb, protocol::describe(payload));
    answer = std::move(*read);
    return std::nullopt;
  }

  // A library that hangs on one story often hangs on hundreds.
  Seconds patience() const {
    if (timeout_is_users_ || hangs_ < 2) return timeout_;
    return std::clamp(20 * slowest_answer_, Seconds(0.5), timeout_);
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
      case Process::Reading::timed_out:
        break;
    }
    return diagnose_silence(verb, wait);
  }

  Breakdown diagnose_silence(std::string_view verb, Seconds wait) {
    ++hangs_;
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

  std::string command_;
  std::vector<std::string> words_;
  bool timeout_is_users_;
  Seconds timeout_;
  Seconds slowest_answer_{0};
  std::size_t hangs_ = 0;
  std::size_t longest_answer_ = kLongestAnswer;
  Traits traits_;
  std::set<std::string> unsupported_;
  std::unique_ptr<Process> process_;
  std::optional<std::string> loss_;
};

}  // namespace

std::unique_ptr<Implementation> start_child(const std::string& command,
                                            std::optional<double> timeout_seconds,
                                            const std::vector<std::string>& names_taken) {
  return std::make_unique<Child>(command, timeout_seconds, names_taken);
}

}  // namespace hpackcheck
