#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "conformance/judge/judgement.hpp"
#include "conformance/judge/streams/feedback.hpp"
#include "conformance/judge/streams/trials.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::streams {
namespace {

using Kind = Failure::Kind;
using Status = Answer::Status;

// Section 7.3 lets a decoder limit what it has not yet been able to send.
constexpr std::size_t kMostTurnsWithoutFeedback = 48;
// A decoder may hold its feedback back for a while.
constexpr std::size_t kLastRequestsForFeedback = 4;

// For these the RFC names a connection error. Any other may be taken for an error of the stream.
bool must_end_connection(const model::Fault& fault) {
  return fault.cause == "index-out-of-range" || fault.cause == "entry-evicted" ||
         fault.cause == "insert-count-invalid" || fault.cause == "insert-count-too-small" ||
         fault.cause == "too-many-blocked-streams";
}

template <typename Element>
void add_strings(const std::vector<qpack::Placed<Element>>& elements, Instructions& strings) {
  for (const auto& placed : elements)
    strings.push_back({.name = placed.element.name, .values = {placed.element.value}});
}

class DecoderTrial final : Judgement {
 public:
  DecoderTrial(const Story& story, const Examinee& examinee, const Forecast& forecast,
               Cutting cutting, std::uint64_t seed)
      : Judgement(story, examinee, Role::decoder),
        forecast_(forecast),
        cutting_(cutting),
        random_(seed),
        feedback_(format_, story.stream_settings) {}

  Result run() {
    script();
    const Transcript transcript = examinee_.subject.converse(opening(), requests_);
    Next next = judge_opening(transcript.opened);
    for (std::size_t at = 0; at < transcript.answers.size() && next == Next::go_on; ++at) {
      case_index_ = requests_[at].case_index;
      next = judge(requests_[at], turns_[at], transcript.answers[at]);
    }
    const std::size_t unanswered = std::min(transcript.answers.size(), requests_.size() - 1);
    // After a refusal, what was sent ahead may make no sense to the adapter.
    if (transcript.breakdown && !result_.failure && !has_dropped_a_stream_) {
      case_index_ = requests_[unanswered].case_index;
      note_breakdown(*transcript.breakdown);
      if (const model::Fault* fault = turns_[unanswered] ? turns_[unanswered]->fault() : nullptr) {
        result_.failure->cause = fault->cause;
        result_.failure->section = fault->section;
      }
    }
    if (next == Next::go_on && !transcript.breakdown && gives_feedback_ && forecast_.table)
      judge_feedback(feedback_.what_is_missing(), {});
    if (result_.failure) gather_evidence(*result_.failure);
    return std::move(result_);
  }

 private:
  void script() {
    add({.kind = Request::Kind::settings, .settings = story_.stream_settings});
    const std::vector<Turn>& turns = forecast_.turns;
    std::size_t since_feedback = 0;
    for (std::size_t at = 0; at < turns.size(); ++at) {
      const Turn& turn = turns[at];
      add(turn.request, &turn);
      if (turn.request.kind == Request::Kind::inserts ||
          turn.request.kind == Request::Kind::section)
        requests_.back().cuts = cuts_of(story_.cases[turn.about], cutting_, traits(), random_);
      since_feedback = turn.request.kind == Request::Kind::feedback ? 0 : since_feedback + 1;
      const bool ends_step =
          at + 1 < turns.size() && turns[at + 1].request.case_index != turn.request.case_index;
      if (ends_step &&
          since_feedback > (cutting_ == Cutting::whole ? 0 : kMostTurnsWithoutFeedback)) {
        add_at_same_step(Request::Kind::feedback);
        since_feedback = 0;
      }
    }
    if (!forecast_.table) return;
    for (std::size_t count = 0; count < kLastRequestsForFeedback; ++count)
      add_at_same_step(Request::Kind::feedback);
    if (traits().predictable) add_at_same_step(Request::Kind::table);
  }

  void add(const Request& request, const Turn* turn = nullptr) {
    requests_.push_back(request);
    turns_.push_back(turn);
  }
  void add_at_same_step(Request::Kind kind) {
    add({.kind = kind, .case_index = requests_.back().case_index});
  }

  Next judge(const Request& request, const Turn* turn, const Answer& answer) {
    using enum Request::Kind;
    if (request.kind == feedback) return hear_feedback(turn, answer);
    if (request.kind == table) return judge_table(turn, answer);
    // What a decoder announces is its own choice.
    const bool is_choice = request.kind == settings || request.kind == limit;
    if (answer.status == Status::unsupported || (is_choice && answer.status != Status::ok)) {
      result_.unsupported = name_of(request.kind);
      return Next::stop;
    }
    if (request.kind == limit) limit_ = request.number;
    if (is_choice) return Next::go_on;
    if (request.kind == cancel) return judge_cancellation(request.number, answer);
    if (request.kind == inserts) return judge_inserts(*turn, answer);
    return turn->section.blocked ? judge_blocked(*turn, answer) : judge_section(*turn, answer);
  }

  // The encoder stream.

  Next judge_inserts(const Turn& turn, const Answer& answer) {
    const model::Findings& findings = turn.inserts.findings;
    const model::Fault* due = traits().predictable ? findings.rejection() : turn.fault();
    if (answer.status == Status::ok) {
      if (due != nullptr || told(turn).expect == Expectation::reject) {
        fail_to_reject(due, answer);
        // Implementations of the drafts start with a table, and so do their files.
        if (result_.failure->cause == "entry-too-large" && !has_set_capacity(turn))
          result_.failure->cause = "capacity-not-set";
        return Next::stop;
      }
      feedback_.note_insert_count(turn.insert_count);
      dropped_count_ = turn.dropped_count;
      return Next::go_on;
    }
    if (due != nullptr) return judge_rejection_of_invalid(turn, *due, answer);
    if (turn.inserts.doomed) return stop_as_allowed();
    if (traits().predictable) return fail_to_accept(turn, answer);
    if (told(turn).expect == Expectation::reject || may_reject_inserts(turn))
      return stop_as_allowed();
    // It may decode a blocked section as soon as the entries come.
    for (const Turn* next = &turn + 1; is_resumption(next); ++next) {
      if (next->section.findings.fault || may_reject_section(*next)) return stop_as_allowed();
    }
    return fail_to_accept(turn, answer);
  }

  bool has_set_capacity(const Turn& last) const {
    const auto sets = [](const auto& placed) {
      return placed.element.kind == qpack::EncoderInstruction::Kind::set_capacity;
    };
    return std::any_of(forecast_.turns.data(), &last + 1, [&](const Turn& turn) {
      return std::any_of(turn.inserts.instructions.begin(), turn.inserts.instructions.end(), sets);
    });
  }

  bool is_resumption(const Turn* turn) const {
    return turn != forecast_.turns.data() + forecast_.turns.size() &&
           turn->request.kind == Request::Kind::resume;
  }

  bool may_reject_inserts(const Turn& turn) {
    const qpack::InsertsOutcome& model = turn.inserts;
    if (model.findings.form_is_open || model.findings.objection) return true;
    // No correct encoder evicts an entry before it has heard of its arrival (section 2.1.1).
    const std::uint64_t told_of =
        gives_feedback_ ? feedback_.known_received_count() : decoded_up_to_;
    if (turn.dropped_count > std::max(told_of, dropped_count_)) return true;
    const auto is_open = [&](const Field& entry) {
      return choices_.is_past_limits({entry}) || is_over_limit(list_size({entry})) ||
             model::list_latitude(format_, story_.context, {entry});
    };
    if (std::any_of(model.inserted.begin(), model.inserted.end(), is_open)) return true;
    Instructions strings;
    add_strings(model.instructions, strings);
    // It may have seen enough of the next instruction to know that it is too large for it.
    return choices_.is_past_limits(strings, 0, code()) ||
           (model.unfinished && may_reject_rest_of(turn));
  }

  bool may_reject_rest_of(const Turn& unfinished) {
    const std::span<const Turn> later(&unfinished + 1,
                                      forecast_.turns.data() + forecast_.turns.size());
    const auto rest = std::find_if(later.begin(), later.end(), [](const Turn& turn) {
      return !turn.inserts.instructions.empty() || turn.inserts.findings.fault;
    });
    if (rest == later.end())
      return story_.stream_settings.max_table_capacity > floor_of(Measure::name);
    return rest->inserts.findings.fault || may_reject_inserts(*rest);
  }

  // Field sections.

  Next judge_blocked(const Turn& turn, const Answer& answer) {
    const model::Findings& ahead = turn.section.findings;
    if (traits().predictable && turn.section.objects_at_once) {
      if (answer.status == Status::refused && answer.cause == ahead.objection->cause)
        return Next::stop;
      return fail_to_reject(&*ahead.objection, answer);
    }
    if (answer.status == Status::blocked) {
      feedback_.note_blocked(turn.request.number);
      return Next::go_on;
    }
    if (answer.status == Status::ok) {
      if (turn.section.count_is_larger_than_needed && !traits().predictable) return Next::stop;
      return fail_about_blocking(turn, answer);
    }
    has_dropped_a_stream_ = answer.status == Status::refused;
    const bool is_allowed =
        !traits().predictable && (ahead.fault || turn.held_octets > floor_of(Measure::list) ||
                                  may_reject_section(turn) || will_be_rejected(turn));
    return is_allowed ? stop_as_allowed() : fail_about_blocking(turn, answer);
  }

  // What it has seen of the section may be enough for a verdict that the model gives only later.
  bool will_be_rejected(const Turn& blocked) {
    return std::any_of(forecast_.turns.begin(), forecast_.turns.end(), [&](const Turn& turn) {
      return turn.request.kind == Request::Kind::resume && turn.about == blocked.about &&
             !turn.section.blocked && (turn.fault() != nullptr || may_reject_section(turn));
    });
  }

  Next judge_section(const Turn& turn, const Answer& answer) {
    const qpack::SectionOutcome& model = turn.section;
    const model::Fault* due = traits().predictable ? model.findings.rejection() : turn.fault();
    if (due != nullptr) return judge_invalid_section(turn, *due, answer);
    if (answer.status == Status::blocked) return fail_about_blocking(turn, answer);
    if (told(turn).expect == Expectation::reject)
      return answer.status == Status::ok ? fail_to_reject(nullptr, answer) : Next::stop;

    feedback_.note_section(turn.request.number, model.required_insert_count,
                           answer.status != Status::ok);
    decoded_up_to_ = std::max(decoded_up_to_, model.required_insert_count);
    if (traits().predictable && model.over_limit) {
      if (answer.status == Status::refused) return Next::go_on;
      return fail(Kind::accepts_invalid, {"a refusal: the list is over the limit", show(answer)});
    }
    if (answer.status == Status::ok) return judge_fields(turn, answer.fields);
    if (traits().predictable || !may_reject_section(turn)) return fail_to_accept(turn, answer);
    allow_rejection(choices_.is_past_limits(model.fields));
    has_dropped_a_stream_ |= is_used_again(turn);
    return answer.status == Status::refused && !has_dropped_a_stream_ ? Next::go_on : Next::stop;
  }

  bool is_used_again(const Turn& turn) const {
    return std::any_of(&turn + 1, forecast_.turns.data() + forecast_.turns.size(),
                       [&](const Turn& later) {
                         return later.request.kind == Request::Kind::section &&
                                later.request.number == turn.request.number;
                       });
  }

  Next judge_invalid_section(const Turn& turn, const model::Fault& due, const Answer& answer) {
    const qpack::SectionOutcome& model = turn.section;
    if (traits().predictable) {
      // Our limits fail only the stream (section 7.4).
      const Status wanted = model.findings.objection ? Status::refused : Status::error;
      return answer.status == wanted ? judge_rejection_of_invalid(turn, due, answer)
                                     : fail_to_reject(&due, answer);
    }
    if (model.findings.fields_uncertain) return Next::stop;
    // A decoder may block on the count alone, and look at the rest of the prefix later.
    if (answer.status == Status::blocked && model.required_insert_count > turn.insert_count &&
        due.cause != "too-many-blocked-streams")
      return Next::stop;
    const bool may_only_refuse =
        answer.status == Status::refused &&
        (!must_end_connection(due) || has_large_integer(turn) || may_reject_section(turn));
    return answer.status == Status::error || may_only_refuse
               ? judge_rejection_of_invalid(turn, due, answer)
               : fail_to_reject(&due, answer);
  }

  qpack::ParsedSection parsed(const Turn& turn) const {
    return qpack::parse_section(*told(turn).wire, format_, qpack::kLimits, false);
  }

  bool has_large_integer(const Turn& turn) const {
    const qpack::ParsedSection section = parsed(turn);
    return !section.prefix || section.findings.objection ||
           section.prefix->element.encoded_insert_count.value > kIntegerFloor ||
           has_large_index(section.elements);
  }

  // Section 7.4. No table has so many entries, so only a Base far beyond it leads to such an index.
  static bool has_large_index(const std::vector<qpack::Placed<qpack::FieldLine>>& lines) {
    return std::any_of(lines.begin(), lines.end(),
                       [](const auto& line) { return line.element.index.value > kIntegerFloor; });
  }

  // The profile is measured on raw strings. A coded one may share its buffer with the name.
  bool is_coded_near_limit(const std::vector<qpack::Placed<qpack::FieldLine>>& lines,
                           const HeaderList& fields) const {
    const std::uint64_t longest =
        std::max(choices_[Measure::value].largest, 2 * floor_of(Measure::value));
    return std::any_of(lines.begin(), lines.end(),
                       [](const auto& line) {
                         return line.element.value.huffman || line.element.name.huffman;
                       }) &&
           std::any_of(fields.begin(), fields.end(),
                       [&](const Field& field) { return model::entry_size(field) > longest; });
  }

  // The twin rule (docs/verdicts.md). The twin is sent only where its answer can matter.
  bool may_reject_section(const Turn& turn) {
    const qpack::SectionOutcome& model = turn.section;
    const std::size_t octets = told(turn).wire->size();
    const bool by_story = told(turn).expect == Expectation::either && !model.blocked &&
                          model.verdict() == model::Verdict::accept;
    if (by_story || model.findings.form_is_open || model.findings.objection ||
        is_over_limit(std::max<std::uint64_t>(model.list_size, octets)) ||
        choices_.is_past_limits(model.fields))
      return true;
    const std::vector<qpack::Placed<qpack::FieldLine>> lines = parsed(turn).elements;
    Instructions strings;
    add_strings(lines, strings);
    if (choices_.is_past_limits(strings, octets, code()) || has_large_index(lines) ||
        is_coded_near_limit(lines, model.fields))
      return true;
    const bool is_whole = !model.blocked && !model.findings.fault;
    if (model.fields.empty()) return strings.empty() && !model.findings.fault;
    return model::list_latitude(format_, story_.context, model.fields) &&
           !(is_whole && accepts_twin(model.fields, limit_));
  }

  Next judge_fields(const Turn& turn, const HeaderList& actual) {
    const qpack::SectionOutcome& model = turn.section;
    const std::optional<HeaderList>& stated = told(turn).headers;
    if (!stated && (model.findings.fields_uncertain || list_size(model.fields) != model.list_size))
      return Next::go_on;
    if (auto mismatch = compare_lists(stated ? *stated : model.fields, actual, equality())) {
      fail(Kind::wrong_fields, std::move(*mismatch));
      if (!compare_lists(model.fields, actual, equality()))
        add_note(result_, "The model gives the same fields, so the story may be wrong.");
      return Next::stop;
    }
    // Cookies that have been joined or moved have no one right mark.
    if (!traits().never_indexed || compare_lists(model.fields, actual, {})) return Next::go_on;
    for (std::size_t at = 0; at < actual.size(); ++at) {
      const bool is_stated = stated && stated->size() == actual.size() && (*stated)[at].mark_stated;
      const bool is_marked = (is_stated ? *stated : model.fields)[at].never_indexed;
      if (actual[at].never_indexed == is_marked) continue;
      const auto show_mark = [&](bool marked) {
        return fmt::format("field {}, {}, {} never-indexed", at + 1, show_field(actual[at]),
                           marked ? "is" : "is not");
      };
      return fail(Kind::wrong_mark, {show_mark(is_marked), show_mark(!is_marked)});
    }
    return Next::go_on;
  }

  // The decoder stream, and the table.

  Next judge_cancellation(std::uint64_t stream, const Answer& answer) {
    feedback_.note_cancellation(stream);
    if (answer.status == Status::ok) return Next::go_on;
    return fail(Kind::rejects_valid, {"the stream is abandoned", show(answer)});
  }

  Next hear_feedback(const Turn* turn, const Answer& answer) {
    gives_feedback_ = answer.status != Status::unsupported;
    if (!gives_feedback_) {
      if (story_.stream_settings.max_table_capacity > 0)
        result_.tally.leave_unchecked(Aspect::feedback);
      return Next::go_on;
    }
    if (answer.status != Status::ok) return fail(Kind::rejects_valid, {"feedback", show(answer)});
    if (turn != nullptr && current().wire && traits().predictable && cutting_ != Cutting::whole &&
        answer.wire != *current().wire)
      return fail(Kind::wrong_feedback, {show_octets(*current().wire), show_octets(answer.wire)});
    return judge_feedback(feedback_.hear(answer.wire), answer.wire);
  }

  Next judge_feedback(const std::optional<model::Fault>& fault, std::string_view octets) {
    if (!fault) return Next::go_on;
    const std::string written = octets.empty() ? "" : show_octets(octets) + ": ";
    return fail(Kind::wrong_feedback,
                {"a decoder stream that tells what has happened", written + fault->explanation},
                &*fault);
  }

  Next judge_table(const Turn* turn, const Answer& answer) {
    if (answer.status == Status::unsupported) return Next::go_on;
    if (answer.status != Status::ok) return fail(Kind::nonsense, {"a table", show(answer)});
    const std::optional<HeaderList>& expected = turn != nullptr ? current().table : forecast_.table;
    if (const auto mismatch = expected ? compare_lists(*expected, answer.fields, {}) : std::nullopt)
      return fail(Kind::wrong_table,
                  {"in the table, newest first, " + mismatch->expected, mismatch->actual});
    const std::uint64_t size = current().table_size.value_or(list_size(answer.fields));
    if (answer.table_size.value_or(size) == size) return Next::go_on;
    return fail(Kind::wrong_table, {fmt::format("a table of {} octets", size),
                                    fmt::format("{} octets", *answer.table_size)});
  }

  // Verdicts.

  Next stop_as_allowed() {
    allow_rejection(false);
    return Next::stop;
  }

  Next judge_rejection_of_invalid(const Turn& turn, const model::Fault& due, const Answer& answer) {
    const Case& story = told(turn);
    if (story.expect == Expectation::accept) {
      fail(Kind::rejects_valid, {"no error", show(answer)}, &due);
      add_note(result_, fmt::format("The model rejects it too, so the story may be wrong: {}.",
                                    due.explanation));
      return Next::stop;
    }
    const std::string& cause = story.error.empty() ? due.cause : story.error;
    if (!traits().names_causes || answer.cause == cause) return Next::stop;
    return fail(Kind::wrong_cause, {"the error " + cause, show(answer)}, &due);
  }

  Next fail_to_reject(const model::Fault* due, const Answer& answer) {
    if (due == nullptr) {
      fail(Kind::accepts_invalid, {"an error", show(answer)});
      add_note(result_, "The model finds no fault either, so the story may be wrong.");
      return Next::stop;
    }
    fail(Kind::accepts_invalid,
         {fmt::format("an error: {} (offset {})", due->explanation, due->offset), show(answer)},
         due);
    if (answer.status == Status::refused)
      add_note(result_, "This must end the connection, and not only the stream.");
    return Next::stop;
  }

  Next fail_to_accept(const Turn& turn, const Answer& answer) {
    const bool is_section = turn.request.kind != Request::Kind::inserts;
    return fail(Kind::rejects_valid,
                {is_section ? show_list(turn.section.fields) : "no error", show(answer)});
  }

  Next fail_about_blocking(const Turn& turn, const Answer& answer) {
    const bool is_rejection = answer.status == Status::error || answer.status == Status::refused;
    return fail(is_rejection ? Kind::rejects_valid : Kind::wrong_blocking,
                {fmt::format("stream {} is {}: the section needs {}, and {} come",
                             turn.request.number, turn.section.blocked ? "blocked" : "decoded",
                             counted(turn.section.required_insert_count, "entry", "entries"),
                             counted(turn.insert_count, "has", "have")),
                 show(answer)});
  }

  static std::string show(const Answer& answer) {
    if (answer.status == Status::blocked) return "blocked";
    if (answer.status != Status::ok) return show_refusal(answer);
    return answer.fields.empty() ? "accepted" : show_list(answer.fields);
  }
  static std::string show_octets(std::string_view octets) {
    return octets.empty() ? "nothing" : abridged(to_hex(octets), 100);
  }

  const Case& told(const Turn& turn) const { return story_.cases[turn.about]; }
  const model::HuffmanTable& code() const { return format_.tables().request_code; }
  bool is_over_limit(std::uint64_t size) const { return limit_ && size > *limit_; }

  void gather_evidence(Failure& failure) const {
    Story& evidence = failure.evidence = {.description = story_.description,
                                          .format = properties().name,
                                          .context = story_.context,
                                          .stream_settings = story_.stream_settings};
    for (std::size_t index = 0; index <= failure.case_index; ++index) {
      const Case& each = story_.cases[index];
      evidence.cases.push_back({.header_list_limit = each.header_list_limit,
                                .wire = each.step == Step::feedback ? std::nullopt : each.wire,
                                .step = each.step,
                                .number = each.number});
    }
    for (const Request& request : requests_) {
      if (!request.cuts.empty() && request.case_index <= failure.case_index)
        evidence.cases[request.case_index].cuts = request.cuts;
    }
    evidence.cases.back().description = story_.cases[failure.case_index].description;
  }

  const Forecast& forecast_;
  Cutting cutting_;
  Random random_;
  std::vector<Request> requests_;
  std::vector<const Turn*> turns_;  // Of each request. Null for those that the story does not have.

  FeedbackCheck feedback_;
  bool gives_feedback_ = true;
  std::optional<std::uint64_t> limit_;
  std::uint64_t decoded_up_to_ = 0;  // The largest Required Insert Count that it has met.
  std::uint64_t dropped_count_ = 0;
  bool has_dropped_a_stream_ = false;  // One that the story goes on to use.
};

}  // namespace

Result try_decoder(const Story& story, const Examinee& examinee, const Forecast& forecast,
                   Cutting cutting, std::uint64_t seed) {
  return DecoderTrial(story, examinee, forecast, cutting, seed).run();
}

}  // namespace hpackcheck::streams
