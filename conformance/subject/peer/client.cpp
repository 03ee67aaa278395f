#include "conformance/subject/peer/client.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/subject/peer/client_dialogue.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/net/sockets.hpp"
#include "conformance/support/process/process.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/temporary_file.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using Status = Answer::Status;

constexpr std::string_view kUrlMark = "{url}";
constexpr std::string_view kCertificateMark = "{cacert}";

// What all the runs of one client have in common.
struct Program {
  Program(const std::string& whole, const ClientOptions& options)
      : command(whole), words(split_command(whole)), patience(options.timeout_seconds) {
    if (options.tls) certificate_file.emplace(certificate.emplace(throw_away_certificate()).chain);
  }

  std::string command;
  std::vector<std::string> words;
  Patience patience;
  Habits habits;
  std::optional<Certificate> certificate;
  std::optional<TemporaryFile> certificate_file;
};

void replace_all(std::string& text, std::string_view mark, const std::string& replacement) {
  for (std::size_t at = text.find(mark); at != std::string::npos;
       at = text.find(mark, at + replacement.size())) {
    text.replace(at, mark.size(), replacement);
  }
}

// One run of the client, with a port of its own, so that no straggler from another can turn up.
class Visit {
 public:
  explicit Visit(const Program& program)
      : program_(program),
        listener_(0, program.certificate ? &*program.certificate : nullptr),
        process_(words()) {
    process_.close_input();
  }

  // The first connection that has a request. A browser opens others too. Throws ConnectionError.
  Exchange& await_request(std::optional<std::uint32_t> table_size) {
    const double seconds = program_.patience.full_seconds();
    const Deadline deadline = seconds_from_now(seconds);
    std::string trouble;
    std::optional<std::string> ending;
    for (bool is_over = false; !is_over && !has_passed(deadline) && !interrupted(1);) {
      ending = process_.await_end({});
      process_.discard_output();
      try {
        auto channel = listener_.accept(seconds_from_now(ending ? 0 : 0.02), deadline);
        is_over = ending && !channel;
        if (!channel) continue;
        exchange_.emplace(std::move(channel), http2::Side::server, table_size,
                          [this] { process_.discard_output(); });
        if (has_request(seconds)) return *exchange_;
        trouble = "it connected, but made no request";
      } catch (const http2::Violation& violation) {
        trouble = violation.cited();
      } catch (const ConnectionError& error) {
        trouble = error.what();
      }
      exchange_.reset();
    }
    if (!trouble.empty()) throw ConnectionError(trouble);
    throw ConnectionError(ending ? fmt::format("it {} without connecting", *ending)
                                 : fmt::format("it has not connected after {:.3g} s", seconds));
  }

  // A client that has closed the connection may have crashed.
  void note_crash(Transcript& transcript) {
    if (!exchange_->connection().is_closed() || transcript.answers.empty()) return;
    const std::optional<std::string> ending = process_.await_end(seconds_from_now(0.25));
    if (!ending || !ending->starts_with("was killed")) return;
    blame_last_request(transcript, "it " + *ending);
    transcript.breakdown->last_output = last_output();
  }

  std::string last_output() { return last_lines(process_.take_error_output()); }

 private:
  std::vector<std::string> words() const {
    const std::string url = fmt::format("{}://127.0.0.1:{}/",
                                        program_.certificate ? "https" : "http", listener_.port());
    std::vector<std::string> words = program_.words;
    for (std::string& word : words) {
      replace_all(word, kUrlMark, url);
      if (program_.certificate_file)
        replace_all(word, kCertificateMark, program_.certificate_file->path());
    }
    return words;
  }

  bool has_request(double seconds) {
    const auto is_made = [this] { return !exchange_->streams().empty(); };
    return exchange_->wait_until(is_made, seconds) && is_made();
  }

  const Program& program_;
  ListeningSocket listener_;
  Process process_;
  std::optional<Exchange> exchange_;
};

class Client final : public Subject {
 public:
  explicit Client(std::shared_ptr<Program> program) : program_(std::move(program)) {}

  const Traits& traits() const override { return program_->habits.traits; }
  std::unique_ptr<Subject> another() override { return std::make_unique<Client>(program_); }
  std::optional<std::string> loss() const override { return program_->patience.loss(); }

  Transcript converse(const Opening& opening, const std::vector<Request>& requests) override {
    constexpr int kAttempts = 2;
    for (int attempt = 1;
         opening.format == http2_format().properties().name && !loss() && !interrupted(1);
         ++attempt) {
      try {
        return talk(opening.role, requests);
      } catch (const InputError& error) {
        if (attempt == kAttempts && !interrupted()) program_->patience.give_up(error.what());
      }
    }
    return {{.status = Status::unsupported}};
  }

  // Throws InputError.
  void introduce() {
    PeerTraits& peer = *program_->habits.traits.peer;
    is_introduced_ = false;
    const Transcript plain = respond_with({{":status", "200"}}, 1);
    if (plain.breakdown || plain.answers.empty() || !is_served(plain.answers.front())) {
      throw refusal("given a plain response, " +
                    (plain.breakdown ? plain.breakdown->description
                                     : "it answers: " + abridged(plain.answers.at(0).text, 200)));
    }
    for (const OwnBlock& block : plain.answers.front().sighting->blocks)
      peer.product = value_in(block.fields, "user-agent");

    // RFC 9110, section 15.2: any number of these may come before the final response.
    const HeaderList interim{{":status", "103"}};
    peer.opening =
        takes_all(respond_with(interim, 2), 2) ? interim : HeaderList{{":status", "200"}};
    program_->habits.adopt(measure_framing(peer.opening, [this](const Request& block) {
      return takes_all(talk(Role::decoder, {block}), 1);
    }));
    is_introduced_ = true;
  }

 private:
  // An encoder that is broken from the start is for the stories to report.
  static bool is_served(const Answer& answer) {
    const std::vector<OwnBlock>& blocks = answer.sighting->blocks;
    return answer.status == Status::ok || (!blocks.empty() && blocks.back().fault);
  }

  static bool takes_all(const Transcript& transcript, std::size_t count) {
    return transcript.answers.size() == count && transcript.answers.back().status == Status::ok;
  }

  Transcript respond_with(const HeaderList& fields, std::size_t times) {
    const std::string wire = block_outside_table(fields);
    return talk(Role::decoder,
                std::vector(times, Request{.kind = Request::Kind::decode, .wire = wire}));
  }

  Transcript talk(Role role, const std::vector<Request>& requests) {
    Visit visit(*program_);
    try {
      Exchange& exchange = visit.await_request(first_table_size(role, requests));
      if (!is_introduced_) program_->habits.traits.peer->table_size = exchange.peer_table_size();
      Transcript transcript =
          ClientDialogue(exchange, program_->habits, program_->patience).run(role, requests);
      visit.note_crash(transcript);
      return transcript;
    } catch (const ConnectionError& error) {
      throw refusal(error.what() + shown_as_stderr(visit.last_output()));
    }
  }

  InputError refusal(const std::string& cause) const {
    return InputError(fmt::format("the client `{}`: {}", abridged(program_->command, 200), cause));
  }

  std::shared_ptr<Program> program_;
  bool is_introduced_ = true;
};

}  // namespace

std::unique_ptr<Subject> start_client(const std::string& command, const ClientOptions& options,
                                      Traits traits) {
  if (command.find(kUrlMark) == std::string::npos) {
    throw InputError(fmt::format("--client `{}` needs {} in the place of the URL",
                                 abridged(command, 200), kUrlMark));
  }
  if (!options.tls && command.find(kCertificateMark) != std::string::npos)
    throw InputError(fmt::format("--client has {}, which needs --tls", kCertificateMark));

  const auto program = std::make_shared<Program>(command, options);
  traits.peer = {.side = http2::Side::client};
  program->habits.traits = std::move(traits);
  auto client = std::make_unique<Client>(program);
  client->introduce();
  return client;
}

}  // namespace hpackcheck
