#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "conformance/judge/judgement.hpp"
#include "conformance/judge/streams/trials.hpp"
#include "conformance/model/findings.hpp"
#include "conformance/model/rfc9204/ledger.hpp"

namespace hpackcheck::streams {
namespace {

using Kind = Failure::Kind;
using Status = Answer::Status;

class EncoderTrial final : Judgement {
 public:
  EncoderTrial(const Story& story, const Examinee& examinee, bool cuts_feedback)
      : Judgement(story, examinee, Role::encoder),
        cuts_feedback_(cuts_feedback),
        ledger_(format_, story.stream_settings, story.context),
        written_{.description = story.description,
                 .format = properties().name,
                 .context = story.context,
                 .stream_settings = story.stream_settings} {}

  Result run(Story* written) {
    const Transcript transcript =
        examinee_.subject.interview(opening(), [this](Endpoint& encoder) { conduct(encoder); });
    judge_opening(transcript.opened);
    if (transcript.breakdown && !result_.failure) note_breakdown(*transcript.breakdown);
    // A twin needs a context of its own, so it has had to wait.
    for (const Refusal& refusal : refusals_) {
      if (!result_.failure) judge_refusal(refusal);
    }
    if (result_.failure) result_.failure->evidence = written_;
    if (written != nullptr) *written = std::move(written_);
    return std::move(result_);
  }

 private:
  struct Refusal {
    std::size_t case_index;
    std::size_t steps_written;
    Answer answer;
  };

  void conduct(Endpoint& encoder) {
    Next next = judge_settings(
        encoder.answer({.kind = Request::Kind::settings, .settings = story_.stream_settings}));
    for (std::size_t index = 0; index < story_.cases.size() && next == Next::go_on; ++index) {
      if (!story_.cases[index].tests_encoder()) continue;
      case_index_ = index;
      next = current().step == Step::block ? send(encoder) : acknowledge(encoder);
    }
  }

  Next lack(Request::Kind kind) {
    result_.unsupported = name_of(kind);
    return Next::stop;
  }

  // The settings are the peer's, and an encoder need not use any of what they offer.
  Next judge_settings(const Answer& answer) {
    const StreamSettings& settings = story_.stream_settings;
    if (answer.status == Status::ok) return Next::go_on;
    if (answer.status == Status::unsupported ||
        std::max(settings.max_table_capacity, settings.blocked_streams) > model::kUndisputedInteger)
      return lack(Request::Kind::settings);
    return fail(Kind::rejects_valid, {"the settings are taken", show_refusal(answer)});
  }

  // Lists.

  Next send(Endpoint& encoder) {
    const std::uint64_t stream = stream_of(story_, case_index_);
    HeaderList list = *current().headers;
    for (Field& field : list) field.never_indexed &= traits().never_indexed;
    written_.cases.push_back({.headers = list, .number = stream});
    const Answer answer =
        encoder.answer({.kind = Request::Kind::send, .number = stream, .fields = &list});
    if (answer.status == Status::unsupported) return lack(Request::Kind::send);
    if (answer.status != Status::ok) {
      refusals_.push_back({case_index_, written_.cases.size(), answer});
      return answer.status == Status::refused ? Next::go_on : Next::stop;
    }
    written_.cases.back().wire = answer.wire;
    if (!answer.inserts.empty())
      written_.cases.insert(written_.cases.end() - 1,
                            {.wire = answer.inserts, .step = Step::inserts});
    result_.tally.octets_written += answer.wire.size() + answer.inserts.size();

    const qpack::Ledger::Sent sent = ledger_.send(stream, answer.wire, answer.inserts);
    if (sent.breach) {
      return fail(Kind::invalid_block,
                  {"a valid section for " + show_list(list), sent.breach->explanation},
                  &*sent.breach);
    }
    if (judge_written_fields(list, sent.section.fields) == Next::stop) return Next::stop;
    return judge_entries(list, sent.inserts.inserted);
  }

  // Sections 4.5.4 and 7.1.3. An empty value gives nothing away, and serves to store a name.
  Next judge_entries(const HeaderList& list, const HeaderList& inserted) {
    for (const Field& field : list)
      (field.never_indexed ? sensitive_ : ordinary_).emplace(field.name, field.value);
    for (const Field& entry : inserted) {
      const std::pair key(entry.name, entry.value);
      if (entry.value.empty() || !sensitive_.contains(key) || ordinary_.contains(key)) continue;
      return fail(Kind::wrong_mark,
                  {show_field(entry) + " stays out of the table", "it is inserted"});
    }
    return Next::go_on;
  }

  void judge_refusal(const Refusal& refusal) {
    case_index_ = refusal.case_index;
    const HeaderList& list = *current().headers;
    if (!traits().predictable && (list.empty() || may_refuse(list))) return;
    written_.cases.resize(refusal.steps_written);
    fail(Kind::rejects_valid, {"a section for " + show_list(list), show_refusal(refusal.answer)});
  }

  // Feedback.

  // The steps between two lists arrive together, as they would in one packet.
  Next acknowledge(Endpoint& encoder) {
    const std::string octets = feedback_for(current(), current().number.value_or(0), ledger_);
    if (!octets.empty() && !takes_feedback_) {
      // The first is sent by itself, so that the ledger has heard nothing that the encoder has not.
      unsent_ = {.wire = octets, .cuts = current().cuts, .step = Step::acknowledge};
      const Answer answer = deliver_feedback(encoder);
      takes_feedback_ = answer.status != Status::unsupported;
      if (*takes_feedback_) return judge_hearing(ledger_.hear(octets), answer, encoder);
      written_.cases.pop_back();
    }
    if (takes_feedback_ == false) {
      // It then goes on as if the feedback had been lost.
      result_.tally.leave_unchecked(Aspect::feedback);
      return Next::go_on;
    }
    for (const std::size_t cut : current().cuts) unsent_.cuts.push_back(unsent_.wire->size() + cut);
    *unsent_.wire += octets;
    const qpack::Heard heard = ledger_.hear(octets);
    const std::size_t next = case_index_ + 1;
    const bool is_plain = !heard.findings.fault && heard.findings.latitude.empty() && !heard.doomed;
    if (unsent_.wire->empty() ||
        (is_plain && next < story_.cases.size() && story_.cases[next].step >= Step::acknowledge))
      return Next::go_on;
    return judge_hearing(heard, deliver_feedback(encoder), encoder);
  }

  // Where it is cut, its first octet is a request by itself, since an adapter may join fragments.
  Answer deliver_feedback(Endpoint& encoder) {
    Case& sent = written_.cases.emplace_back(
        std::exchange(unsent_, {.wire = "", .step = Step::acknowledge}));
    Request request{.kind = Request::Kind::acknowledge, .wire = *sent.wire, .cuts = sent.cuts};
    if (!cuts_feedback_ || request.wire.size() == 1) return encoder.answer(request);
    sent.cuts.resize(std::min(request.wire.size() - 1, traits().most_fragments));
    std::iota(sent.cuts.begin(), sent.cuts.end(), 1);
    const Answer first = encoder.answer({.kind = request.kind, .wire = request.wire.substr(0, 1)});
    request.wire.remove_prefix(1);
    request.cuts.assign(sent.cuts.begin(), sent.cuts.end() - 1);
    return first.status == Status::ok ? encoder.answer(request) : first;
  }

  Next judge_hearing(const qpack::Heard& heard, const Answer& answer, Endpoint& encoder) {
    const model::Findings& findings = heard.findings;
    const model::Fault* due = traits().predictable ? findings.rejection()
                              : findings.fault     ? &*findings.fault
                                                   : nullptr;
    if (due == nullptr) {
      if (answer.status == Status::ok) return Next::go_on;
      if (heard.doomed || (!traits().predictable && !findings.latitude.empty())) {
        allow_rejection(false);
        return Next::stop;
      }
      return fail(Kind::rejects_valid, {"the feedback is taken", show_refusal(answer)});
    }
    if (answer.status != Status::ok) {
      if (!traits().names_causes || answer.cause == due->cause) return Next::stop;
      return fail(Kind::wrong_cause, {"the error " + due->cause, show_refusal(answer)}, due);
    }
    if (!traits().predictable && (findings.state_uncertain || fails_later(encoder)))
      return Next::stop;
    return fail(Kind::wrong_feedback, {"an error: " + due->explanation, "accepted"}, due);
  }

  // An encoder may read its decoder stream only when it next has work.
  bool fails_later(Endpoint& encoder) const {
    HeaderList list = choices_.wanted_pseudo_headers;
    list.push_back({"x", "v"});
    const std::uint64_t stream = 4 * (story_.cases.size() + 1'000'000);
    return encoder.answer({.kind = Request::Kind::send, .number = stream, .fields = &list})
               .status == Status::error;
  }

  bool cuts_feedback_;
  qpack::Ledger ledger_;
  Story written_;
  std::optional<bool> takes_feedback_;
  Case unsent_{.wire = "", .step = Step::acknowledge};
  std::vector<Refusal> refusals_;
  std::set<std::pair<std::string, std::string>> sensitive_;
  std::set<std::pair<std::string, std::string>> ordinary_;
};

}  // namespace

std::string feedback_for(const Case& each, std::uint64_t number, const qpack::Ledger& ledger) {
  using Instruction = qpack::DecoderInstruction;
  if (each.step == Step::acknowledge) return *each.wire;
  const bool goes_beyond = each.expect == Expectation::reject;
  if (each.step == Step::cancellation)
    return write(Instruction{Instruction::Kind::cancellation, {number}}).value();
  if (each.step == Step::increment) {
    const std::uint64_t due = ledger.table().insert_count() - ledger.known_received_count();
    const std::uint64_t increment = goes_beyond ? due + number : std::min(due, number);
    if (increment == 0 && !goes_beyond) return "";
    return write(Instruction{Instruction::Kind::increment, {increment}}).value();
  }
  const std::size_t due = ledger.outstanding(number);
  std::string octets;
  for (auto left = goes_beyond ? due + 1 : std::min<std::size_t>(due, 1); left > 0; --left)
    octets += write(Instruction{Instruction::Kind::acknowledgment, {number}}).value();
  return octets;
}

Result try_encoder(const Story& story, const Examinee& examinee, bool cuts_feedback,
                   Story* written) {
  return EncoderTrial(story, examinee, cuts_feedback).run(written);
}

}  // namespace hpackcheck::streams
