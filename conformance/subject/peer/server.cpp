#include "conformance/subject/peer/server.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "conformance/subject/peer/server_dialogue.hpp"
#include "conformance/subject/peer/switchboard.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using Status = Answer::Status;

constexpr double kRateOnLoopback = 10'000;
constexpr double kRateElsewhere = 50;
// Time for a supervisor to start a worker again, or for a proxy to notice that its origin is up.
constexpr double kSecondsToRecover = 2;

void pause_briefly() { std::this_thread::sleep_for(std::chrono::milliseconds(100)); }

// What all the instances of one server have in common.
struct Site {
  Site(const Url& url, const ServerOptions& options)
      : origin(options.origin),
        patience(options.timeout_seconds),
        dialer(url, options.trust),
        // With one connection at a time, a crash is sure to be laid to the right story.
        board(dialer, options.connections.value_or(1),
              options.rate.value_or(dialer.is_loopback() ? kRateOnLoopback : kRateElsewhere)) {}

  std::shared_ptr<Origin> origin;
  Patience patience;
  Dialer dialer;
  Switchboard board;
  Habits habits;
};

// The server has not turned the block down, but has not served it either.
bool is_worth_repeating(const Transcript& transcript) {
  return std::any_of(transcript.answers.begin(), transcript.answers.end(),
                     [](const Answer& answer) {
                       const auto code = answer.sighting ? answer.sighting->code : std::nullopt;
                       return code == http2::ErrorCode::no_error && answer.status == Status::error;
                     });
}

class Server final : public Subject {
 public:
  explicit Server(std::shared_ptr<Site> site) : site_(std::move(site)) {}

  const Traits& traits() const override { return site_->habits.traits; }
  std::unique_ptr<Subject> another() override { return std::make_unique<Server>(site_); }
  std::optional<std::string> loss() const override { return site_->patience.loss(); }

  Transcript converse(const Opening& opening, const std::vector<Request>& requests) override {
    Switchboard::Line line(site_->board);
    if (opening.format != http2_format().properties().name || loss() || interrupted(1))
      return {{.status = Status::unsupported}};
    std::optional<Transcript> transcript;
    try {
      transcript = talk(line, opening.role, requests);
      if (is_worth_repeating(*transcript)) transcript = talk(line, opening.role, requests);
      persist([&] { line.stand_by(site_->patience.seconds()); });
    } catch (const ConnectionError& error) {
      if (interrupted()) return {{.status = Status::unsupported}};
      const bool is_first = site_->patience.give_up(
          fmt::format("{} no longer answers: {}", traits().name, error.what()));
      if (!transcript || !is_first) return {{.status = Status::unsupported}};
      blame_last_request(*transcript,
                         fmt::format("afterwards it no longer answers: {}", error.what()));
    }
    return std::move(*transcript);
  }

 private:
  template <typename Attempt>
  void persist(Attempt attempt) {
    for (const Deadline deadline = seconds_from_now(kSecondsToRecover); true; pause_briefly()) {
      try {
        return attempt();
      } catch (const ConnectionError&) {
        if (has_passed(deadline) || interrupted()) throw;
      }
    }
  }

  Transcript talk(Switchboard::Line& line, Role role, const std::vector<Request>& requests) {
    Exchange* exchange = nullptr;
    persist([&] {
      exchange = &line.redial(first_table_size(role, requests), site_->patience.seconds());
    });
    return ServerDialogue(*exchange, site_->habits, site_->patience, site_->origin.get())
        .run(role, requests);
  }

  std::shared_ptr<Site> site_;
};

// Finds out what a server does with good requests. Each function throws ConnectionError.
class Introduction {
 public:
  explicit Introduction(Site& site)
      : site_(site), peer_(*site.habits.traits.peer), line_(site.board) {}

  void run() {
    learn_usual_answer();
    if (peer_.is_proxy) learn_proxy_habits();
    site_.habits.adopt(measure_framing(peer_.opening, [this](const Request& block) {
      const Transcript transcript = talk(Role::decoder, block);
      return !transcript.answers.empty() && transcript.answers.front().status == Status::ok;
    }));
  }

 private:
  Transcript talk(Role role, const Request& request) {
    Exchange& exchange = line_.redial({}, site_.patience.seconds());
    peer_.table_size = exchange.peer_table_size();
    return ServerDialogue(exchange, site_.habits, site_.patience, site_.origin.get())
        .run(role, {request});
  }

  Answer get(const HeaderList& more) {
    const std::string wire = block_outside_table(peer_.opening) + block_outside_table(more);
    const Transcript transcript =
        talk(Role::decoder, {.kind = Request::Kind::decode, .wire = wire});
    if (transcript.answers.empty()) {
      throw ConnectionError("given a plain request, " +
                            transcript.breakdown.value_or(Breakdown{}).description);
    }
    return transcript.answers.front();
  }

  // An encoder that is broken from the start is for the stories to report.
  static bool is_unreadable(const Answer& answer) {
    const std::vector<OwnBlock>& blocks = answer.sighting->blocks;
    return !blocks.empty() && blocks.back().fault;
  }

  void learn_usual_answer() {
    const auto will_do = [this](const Answer& answer) {
      const std::string& status = answer.sighting->status;
      return is_unreadable(answer) || (peer_.is_proxy ? answer.sighting->shows_fields
                                                      : !status.empty() && !is_passing(status));
    };
    Answer answer = get({});
    for (const Deadline deadline = seconds_from_now(kSecondsToRecover);
         !will_do(answer) && !has_passed(deadline); pause_briefly()) {
      answer = get({});
    }
    const Sighting& seen = *answer.sighting;
    if (seen.status.empty() && !is_unreadable(answer))
      throw ConnectionError("a plain GET request gets no response but this: " +
                            abridged(answer.text, 200));
    if (peer_.is_proxy && !will_do(answer)) {
      throw ConnectionError(
          fmt::format("it answers with status {}, and not from the port of --backend, so it is no "
                      "proxy to that",
                      abridged(seen.status)));
    }
    peer_.usual_status = seen.status;
    for (const OwnBlock& block : seen.blocks) peer_.product += value_in(block.fields, "server");
  }

  void learn_proxy_habits() {
    HeaderList sample;
    for (const char letter : std::string_view("qdwbsmga")) sample.push_back({{'x', letter}, "v"});
    HeaderList response = sample;
    response.insert(response.begin(), Field{":status", "200"});
    for (int round = 0; round < 3; ++round) {
      note_changes(sample, get(sample), peer_.added_to_requests);
      const Transcript encoded =
          talk(Role::encoder, {.kind = Request::Kind::encode, .fields = &response});
      if (!encoded.answers.empty())
        note_changes(sample, encoded.answers.front(), peer_.added_to_responses);
    }
  }

  void note_changes(const HeaderList& sample, const Answer& answer, std::set<std::string>& added) {
    auto next = sample.begin();
    for (const Field& field : answer.fields) {
      const auto place = std::find_if(sample.begin(), sample.end(),
                                      [&](const Field& each) { return each.name == field.name; });
      if (place == sample.end()) {
        if (!field.name.starts_with(':')) added.insert(field.name);
        continue;
      }
      peer_.reorders_fields |= place < next;
      next = place;
    }
  }

  Site& site_;
  PeerTraits& peer_;
  Switchboard::Line line_;
};

}  // namespace

std::unique_ptr<Subject> reach_server(const Url& url, const ServerOptions& options, Traits traits) {
  try {
    const auto site = std::make_shared<Site>(url, options);
    traits.peer = {.opening = {{":method", "GET"},
                               {":scheme", url.scheme},
                               {":path", url.path},
                               {":authority", url.authority}},
                   .bears_cost = options.costly || site->dialer.is_loopback(),
                   .is_proxy = options.origin != nullptr};
    site->habits.traits = std::move(traits);
    Introduction(*site).run();
    return std::make_unique<Server>(site);
  } catch (const ConnectionError& error) {
    throw InputError(
        fmt::format("the server {}://{}: {}", url.scheme, url.authority, error.what()));
  }
}

}  // namespace hpackcheck
