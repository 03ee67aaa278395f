#include "conformance/cli/stream_conversion.hpp"

#include <fmt/format.h>

#include <exception>
#include <map>
#include <set>
#include <utility>

#include "conformance/cli/output.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/evidence/streams/recording.hpp"
#include "conformance/model/rfc9204/ledger.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

namespace qpack = model::rfc9204;
using Status = Answer::Status;

// Puts requests to a context, and remembers the first that it does not support.
class Dialogue {
 public:
  explicit Dialogue(Endpoint& endpoint) : endpoint_(endpoint) {}

  Answer ask(const Request& request) {
    Answer answer = endpoint_.answer(request);
    if (answer.status == Status::unsupported && !unsupported) unsupported = request.kind;
    return answer;
  }
  void ask_if_supported(const Request& request) { endpoint_.answer(request); }

  std::optional<Request::Kind> unsupported;

 private:
  Endpoint& endpoint_;
};

bool hold_dialogue(const Opening& opening, const StreamSettings& settings, Subject& implementation,
                   const std::function<void(Dialogue&)>& conduct) {
  bool takes_settings = false;
  std::optional<Request::Kind> unsupported;
  // Nothing may be thrown through an adapter's conversation.
  std::exception_ptr thrown;
  const Transcript transcript = implementation.interview(opening, [&](Endpoint& endpoint) {
    Dialogue dialogue(endpoint);
    takes_settings =
        dialogue.ask({.kind = Request::Kind::settings, .settings = settings}).status == Status::ok;
    try {
      if (takes_settings) conduct(dialogue);
    } catch (...) {
      thrown = std::current_exception();
    }
    unsupported = dialogue.unsupported;
  });
  if (thrown) std::rethrow_exception(thrown);
  const std::string name = abridged(implementation.traits().name);
  if (transcript.breakdown) {
    complain(name + ": " + transcript.breakdown->description);
    return false;
  }
  if (transcript.opened.status != Status::ok)
    throw InputError(fmt::format("{} has no {} {}", name, opening.format, word_for(opening.role)));
  const std::string wanted =
      fmt::format("a capacity of {} with {}", settings.max_table_capacity,
                  counted(settings.blocked_streams, "blocked stream", "blocked streams"));
  if (unsupported) {
    throw InputError(fmt::format(
        "{} does not support {}", name,
        takes_settings ? fmt::format("the request `{}`", name_of(*unsupported)) : wanted));
  }
  if (!takes_settings) complain(fmt::format("{} turns down {}", name, wanted));
  return takes_settings;
}

class StreamDecoding {
 public:
  using Take = std::function<void(std::size_t case_index, Answer answer)>;

  StreamDecoding(const Story& story, Dialogue& dialogue, const Take& take)
      : story_(story),
        dialogue_(dialogue),
        take_(take),
        inserts_(format_with_streams(), story.stream_settings.max_table_capacity, story.context,
                 kNoLimits) {}

  void run() {
    for (std::size_t index = 0; index < story_.cases.size(); ++index) {
      if (!story_.cases[index].tests_encoder() && !put(index)) return;
      // A decoder may limit what it has not yet been able to send (section 7.3).
      dialogue_.ask_if_supported({.kind = Request::Kind::feedback});
    }
    for (const auto& [stream, turn] : turns_) take_(turn.second, {.status = Status::blocked});
  }

 private:
  using Turn = std::pair<std::uint64_t, std::size_t>;  // The Required Insert Count, and the case.

  // These three return whether the connection goes on.

  bool put(std::size_t index) {
    using enum Request::Kind;
    const Case& each = story_.cases[index];
    const std::uint64_t stream = stream_of(story_, index);
    if (each.header_list_limit && !hear(index, {limit, *each.header_list_limit})) return false;
    if (each.step == Step::cancel) {
      if (const auto turn = turns_.extract(stream)) waiting_.erase(turn.mapped());
      return hear(index, {cancel, stream});
    }
    if (each.step == Step::inserts) {
      inserts_.read(*each.wire, false);
      return hear(index, {inserts, 0, *each.wire, each.cuts}) && resume_unblocked();
    }
    if (each.step != Step::block || !each.wire) return true;
    if (turns_.contains(stream)) {
      throw InputError(fmt::format("case {}: stream {} is blocked, so no section can follow on it",
                                   index + 1, stream));
    }
    return hear(index, {section, stream, *each.wire, each.cuts});
  }

  bool resume_unblocked() {
    while (!waiting_.empty() && waiting_.begin()->first <= inserts_.table().insert_count()) {
      const std::size_t index = waiting_.extract(waiting_.begin()).value().second;
      if (!hear(index, {Request::Kind::resume, stream_of(story_, index)})) return false;
    }
    return true;
  }

  bool hear(std::size_t index, const Request& request) {
    using enum Request::Kind;
    Answer answer = dialogue_.ask(request);
    const Status status = answer.status;
    const bool is_section = request.kind == section || request.kind == resume;
    if (status == Status::unsupported) return false;
    if (is_section && status == Status::blocked) {
      // If it should not be blocked, it is asked again after the next insertion.
      const std::uint64_t count = inserts_.table().insert_count();
      const std::uint64_t needed =
          required_insert_count(request.wire, story_.stream_settings, count);
      waiting_.insert(turns_[request.number] = {std::max(needed, count + 1), index});
      return true;
    }
    if (is_section) turns_.erase(request.number);
    if (is_section || status != Status::ok) take_(index, std::move(answer));
    return status == Status::ok || (is_section && status == Status::refused);
  }

  const Story& story_;
  Dialogue& dialogue_;
  const Take& take_;
  qpack::EncoderStream inserts_;  // To know when a stream is worth resuming.
  std::set<Turn> waiting_;
  std::map<std::uint64_t, Turn> turns_;  // By stream.
};

std::string feedback_for_all(qpack::Ledger& ledger, std::uint64_t stream) {
  using Instruction = qpack::DecoderInstruction;
  std::string octets;
  const auto say = [&](const Instruction& instruction) {
    const std::string more = write(instruction).value();
    ledger.hear(more);
    octets += more;
  };
  if (ledger.outstanding(stream) > 0) say({Instruction::Kind::acknowledgment, {stream}});
  if (ledger.table().insert_count() > ledger.known_received_count())
    say({Instruction::Kind::increment,
         {ledger.table().insert_count() - ledger.known_received_count()}});
  return octets;
}

}  // namespace

bool decode_streams(const Story& story, const Opening& opening, Subject& implementation,
                    const std::function<void(std::size_t case_index, Answer answer)>& take) {
  return hold_dialogue(opening, story.stream_settings, implementation,
                       [&](Dialogue& dialogue) { StreamDecoding(story, dialogue, take).run(); });
}

bool encode_streams(Story& story, const Opening& opening, Subject& implementation,
                    bool acknowledges) {
  qpack::Ledger ledger(format_with_streams(), story.stream_settings, story.context);
  std::vector<Case> lists = std::exchange(story.cases, {});
  std::size_t done = 0;
  const auto is_ok = [&done](const Answer& answer, std::string_view about) {
    if (answer.status != Status::ok && answer.status != Status::unsupported)
      complain(fmt::format("{} {}: {}", about, done + 1, escaped(answer.text)));
    return answer.status == Status::ok;
  };
  const auto conduct = [&](Dialogue& dialogue) {
    for (; done < lists.size(); ++done) {
      Case& each = lists[done];
      const std::uint64_t stream = *each.number;
      Answer answer =
          dialogue.ask({.kind = Request::Kind::send, .number = stream, .fields = &*each.headers});
      if (!is_ok(answer, "list")) return;
      if (acknowledges) ledger.send(stream, answer.wire, answer.inserts);
      if (!answer.inserts.empty())
        story.cases.push_back({.wire = std::move(answer.inserts), .step = Step::inserts});
      each.wire = std::move(answer.wire);
      story.cases.push_back(std::move(each));

      const std::string feedback = feedback_for_all(ledger, stream);
      if (feedback.empty()) continue;
      story.cases.push_back({.wire = feedback, .step = Step::acknowledge});
      if (!is_ok(dialogue.ask({.kind = Request::Kind::acknowledge, .wire = feedback}),
                 "the acknowledgment of list"))
        return;
    }
  };
  return hold_dialogue(opening, story.stream_settings, implementation, conduct) &&
         done == lists.size();
}

}  // namespace hpackcheck
