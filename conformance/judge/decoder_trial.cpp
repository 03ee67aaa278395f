#include "conformance/judge/decoder_trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "conformance/judge/bare_instructions.hpp"
#include "conformance/judge/trial.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

using Kind = Failure::Kind;
using Status = Answer::Status;

constexpr std::string_view kListTooLarge = "header-list-too-large";
constexpr std::uint64_t kNoLimit = std::numeric_limits<std::uint64_t>::max();

// No document gives a text form to a fraction of a second, or to a year past 9999.
bool has_agreed_text(const Field& field) {
  constexpr std::size_t kHttpDateLength = 29;
  return field.type != ValueType::timestamp || field.value.size() == kHttpDateLength;
}

class DecoderTrial final : public Trial {
 public:
  DecoderTrial(const Story& story, const Examinee& examinee, Oracle& oracle, Cutting cutting,
               std::uint64_t seed)
      : Trial(story, examinee, Role::decoder), oracle_(oracle), cutting_(cutting), random_(seed) {}

 private:
  std::vector<Request> script() override {
    std::vector<Request> plain = requests_for(story_, Role::decoder);
    std::vector<Request> requests;
    requests.reserve(2 * plain.size());
    auto next = plain.begin();
    for (std::size_t index = 0; index < story_.cases.size(); ++index) {
      const Case& each = story_.cases[index];
      for (; next != plain.end() && next->case_index == index; ++next) {
        if (next->kind == Request::Kind::decode)
          next->cuts = cuts_of(each, cutting_, traits(), random_);
        requests.push_back(std::move(*next));
      }
      if (each.tests_encoder() || each.expect == Expectation::reject) continue;
      if (each.table || each.table_size) {
        requests.push_back({.kind = Request::Kind::table, .case_index = index});
      }
      if (each.reference_set && traits().shows_references) {
        requests.push_back({.kind = Request::Kind::references, .case_index = index});
      }
    }
    return requests;
  }

  void show_block(std::size_t /*case_index*/, const Request* request, Case& shown) const override {
    if (request == nullptr) return;
    shown.wire = request->wire;
    shown.cuts = request->cuts;
    shown.carriage = request->carriage;
  }

  Next judge(const Request& request, const Answer& answer) override {
    if (request.kind != Request::Kind::decode) return judge_state(request, answer);
    if (current().expect == Expectation::reject) return judge_invalid_block(answer);
    // Only the blocks after it can show what a server has made of such a one.
    if (traits().peer && request.carriage != Carriage::message)
      return answer.status == Status::error ? Next::stop : Next::go_on;
    return traits().predictable ? judge_predictable(answer) : judge_free(answer);
  }

  Next judge_invalid_block(const Answer& answer) {
    if (answer.status == Status::error) return judge_cause(answer);
    if (answer.status == Status::refused && traits().predictable &&
        current().error == kListTooLarge) {
      return Next::stop;
    }
    // A decoder that has turned a list down need not look as closely at the rest of it.
    const bool has_cause_to_refuse = answer.status == Status::refused && !traits().predictable &&
                                     outcome() != nullptr &&
                                     choices_.is_past_limits(outcome()->fields);
    return has_cause_to_refuse ? Next::stop : fail_to_reject(answer);
  }

  // It has no latitude: the story says exactly what it rejects.
  Next judge_predictable(const Answer& answer) {
    const std::string& error = current().error;
    if (!error.empty() && error != kListTooLarge) {
      return answer.status == Status::error ? judge_cause(answer) : fail_to_reject(answer);
    }
    if (error == kListTooLarge || is_over_limit()) {
      if (answer.status == Status::refused) return Next::go_on;
      if (answer.status == Status::error) return fail_to_accept(answer);
      return fail(Kind::accepts_invalid, {"a refusal: the list is over the limit", show(answer)});
    }
    return answer.status == Status::ok ? judge_fields(answer) : fail_to_accept(answer);
  }

  Next judge_free(const Answer& answer) {
    const bool marked_either = current().expect == Expectation::either;
    if (answer.status == Status::ok) {
      if (judge_fields(answer) == Next::stop) return Next::stop;
    } else if (judge_rejection(answer) == Next::stop || answer.status == Status::error) {
      return Next::stop;
    }
    // Correct decoders that get past a doubtful block may not agree on what follows.
    const bool doubtful = marked_either || !current().headers || !current().settings.empty();
    const bool may_differ =
        doubtful && (outcome() == nullptr || outcome()->findings.state_uncertain);
    return may_differ ? Next::stop : Next::go_on;
  }

  // The twin rule (docs/verdicts.md). The twin is sent only where its answer can matter.
  Next judge_rejection(const Answer& answer) {
    const model::Outcome* model = outcome();
    const bool is_valid = model != nullptr && !model->findings.fault;
    // Where the model sees no doubt, the story's author may know of one.
    const bool by_story = current().expect == Expectation::either &&
                          (!is_valid || model->verdict() == model::Verdict::accept);
    const bool by_form = is_valid && model->findings.form_is_open;
    if (by_story || by_form || is_over_limit() ||
        current().wire->size() > limit().value_or(kNoLimit)) {
      allow_rejection(false);
      return Next::go_on;
    }
    if (!is_valid) return fail_to_accept(answer);
    if (is_past_limits(*model)) {
      allow_rejection(true);
      return Next::go_on;
    }
    if (traits().peer) return judge_rejection_by_peer(model->fields, answer);
    if (!model::list_latitude(format_, story_.context, model->fields))
      return fail_to_accept(answer);
    if (!accepts_twin(model->fields, limit())) {
      allow_rejection(false);
      return Next::go_on;
    }
    fail_to_accept(answer);
    result_.failure->note =
        "It accepts the same fields as plain literals, so the fault is in decoding this form.";
    return Next::stop;
  }

  Next judge_rejection_by_peer(const HeaderList& fields, const Answer& answer) {
    std::optional<std::string> note = twins().objection_to_rejection(fields, answer, has_refused_);
    if (!note) {
      allow_rejection(false);
      return Next::go_on;
    }
    fail_to_accept(answer);
    result_.failure->note = std::move(*note);
    return Next::stop;
  }

  PeerTwins twins() {
    return PeerTwins(examinee_, Role::decoder, [this] {
      std::vector<HeaderList> lists;
      for (std::size_t index = 0; index <= case_index_; ++index) {
        if (story_.cases[index].wire && story_.cases[index].carriage == Carriage::message)
          lists.push_back(oracle_.outcome_of(index)->fields);
      }
      return lists;
    });
  }

  bool is_past_limits(const model::Outcome& model) const {
    const std::string& wire = *current().wire;
    return model.findings.fields_uncertain || choices_.is_past_limits(model.fields) ||
           choices_.is_past_limits(bare_instructions(format_, story_.context, wire), wire.size(),
                                   format_.tables().code(story_.context));
  }

  Next judge_cause(const Answer& answer) {
    const std::string& error = current().error;
    if (traits().names_causes && !error.empty() && answer.cause != error) {
      return fail(Kind::wrong_cause, {fmt::format("the error {}", error), show_refusal(answer)},
                  fault());
    }
    if (current().expect == Expectation::either) ++result_.tally.either_rejected;
    return Next::stop;
  }

  Next judge_fields(const Answer& answer) {
    const HeaderList* expected = current().headers ? &*current().headers : nullptr;
    if (expected == nullptr) {
      if (outcome() == nullptr) return Next::stop;
      if (outcome()->findings.fault) return fail_to_reject(answer);
      if (outcome()->findings.fields_uncertain) return Next::go_on;
      expected = &outcome()->fields;
    }
    if (traits().peer) {
      auto objection = twins().objection_to_service(*expected, answer);
      return objection ? fail(std::move(*objection)) : Next::go_on;
    }
    if (auto mismatch = compare(*expected, answer.fields, properties().ordered)) {
      return fail_with_second_opinion(Kind::wrong_fields, std::move(*mismatch), answer);
    }
    return traits().never_indexed && properties().never_indexed
               ? judge_marks(*expected, answer.fields)
               : Next::go_on;
  }

  // Public stories leave the marks out, so there the wire decides whether one may appear.
  Next judge_marks(const HeaderList& expected, const HeaderList& actual) {
    // Cookies that have been joined or moved have no one right mark.
    if (compare_lists(expected, actual, {})) return Next::go_on;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      if (expected[i].never_indexed == actual[i].never_indexed) continue;
      if (actual[i].never_indexed && !expected[i].mark_stated && is_marked_on_wire(i)) continue;
      const auto show_mark = [&](const Field& field) {
        return fmt::format("field {}, {}, {} never-indexed", i + 1, show_field(field),
                           field.never_indexed ? "is" : "is not");
      };
      return fail(Kind::wrong_mark, {show_mark(expected[i]), show_mark(actual[i])});
    }
    return Next::go_on;
  }

  bool is_marked_on_wire(std::size_t position) {
    return outcome() != nullptr && position < outcome()->fields.size() &&
           outcome()->fields[position].never_indexed;
  }

  Next judge_state(const Request& request, const Answer& answer) {
    if (answer.status != Status::ok) return fail(Kind::nonsense, {"a table", show_refusal(answer)});
    const bool is_table = request.kind == Request::Kind::table;
    // A decoder may act on a setting as late as the next block.
    if (!current().wire && !traits().predictable) return Next::go_on;
    if (const auto& expected = is_table ? current().table : current().reference_set) {
      if (const auto mismatch = compare(*expected, answer.fields, is_table, false)) {
        const std::string_view what = is_table ? "table, newest first" : "reference set";
        fail(Kind::wrong_table,
             {fmt::format("in the {}, {}", what, mismatch->expected), mismatch->actual});
        if (is_table && expected->size() != answer.fields.size()) cite_eviction();
        return Next::stop;
      }
    }
    const auto& size = current().table_size;
    if (is_table && size && answer.table_size && *size != *answer.table_size) {
      return fail(Kind::wrong_table, {fmt::format("a table of {} octets", *size),
                                      fmt::format("{} octets", *answer.table_size)});
    }
    return Next::go_on;
  }

  // Unless the story has named the rule that it probes.
  void cite_eviction() {
    if (!current().section.empty() || !story_.section.empty()) return;
    const auto block = bare_instructions(format_, story_.context, current().wire.value_or(""));
    const bool stores = std::any_of(block.begin(), block.end(), stores_a_literal);
    const model::Sections& sections = properties().sections;
    result_.failure->section = stores ? sections.eviction : sections.table_size;
  }

  std::optional<Mismatch> compare(const HeaderList& expected, const HeaderList& actual,
                                  bool ordered, bool of_list = true) const {
    const bool exact = traits().predictable;
    if (!exact && !std::all_of(expected.begin(), expected.end(), has_agreed_text)) return {};
    Equality equality = exact ? exact_equality(properties()) : this->equality();
    equality.ordered = ordered;
    equality.by_joined_cookies &= of_list;
    return compare_lists(expected, actual, equality);
  }

  // The one that the story has set.
  std::optional<std::uint64_t> limit() {
    for (; limits_seen_ <= case_index_; ++limits_seen_) {
      if (const auto& set = story_.cases[limits_seen_].header_list_limit) limit_ = set;
    }
    return limit_;
  }

  bool is_over_limit() {
    const std::uint64_t largest =
        limit().value_or(traits().predictable ? model::Limits{}.header_list : kNoLimit);
    if (current().headers) return list_size(*current().headers) > largest;
    return outcome() != nullptr && outcome()->list_size > largest;
  }

  Next fail_to_reject(const Answer& answer) {
    const model::Fault* why = fault();
    if (why == nullptr) {
      fail(Kind::accepts_invalid, {"an error", show(answer)});
      result_.failure->note = "The model finds no fault either, so the story may be wrong.";
      return Next::stop;
    }
    return fail(
        Kind::accepts_invalid,
        {fmt::format("an error: {} (offset {})", why->explanation, why->offset), show(answer)},
        why);
  }

  Next fail_to_accept(const Answer& answer) {
    const HeaderList* fields = current().headers ? &*current().headers : nullptr;
    if (fields == nullptr && outcome() != nullptr && fault() == nullptr) {
      fields = &outcome()->fields;
    }
    return fail_with_second_opinion(
        Kind::rejects_valid, {fields != nullptr ? show_list(*fields) : "no error", show(answer)},
        answer);
  }

  Next fail_with_second_opinion(Kind kind, Mismatch mismatch, const Answer& answer) {
    const model::Fault* why = fault();
    fail(kind, std::move(mismatch), answer.status == Status::ok ? nullptr : why);
    if (outcome() == nullptr) return Next::stop;
    if (why != nullptr && answer.status != Status::ok) {
      result_.failure->note =
          fmt::format("The model rejects it too, so the story may be wrong: {}.", why->explanation);
    } else if (answer.status == Status::ok &&
               !compare(outcome()->fields, answer.fields, properties().ordered)) {
      result_.failure->note = "The model gives the same fields, so the story may be wrong.";
    }
    return Next::stop;
  }

  static std::string show(const Answer& answer) {
    if (answer.status != Status::ok) return show_refusal(answer);
    if (answer.sighting) return fmt::format("accepted ({})", abridged(answer.text));
    return "accepted, with " + show_list(answer.fields);
  }

  const model::Outcome* outcome() { return oracle_.outcome_of(case_index_); }

  // What the model has against the block, as far as it binds this implementation.
  const model::Fault* fault() {
    if (outcome() == nullptr) return nullptr;
    const model::Findings& findings = outcome()->findings;
    if (findings.objection && traits().predictable) return &*findings.objection;
    return findings.fault ? &*findings.fault : nullptr;
  }

  Oracle& oracle_;
  Cutting cutting_;
  Random random_;
  std::optional<std::uint64_t> limit_;
  std::size_t limits_seen_ = 0;
};

}  // namespace

Result try_decoder(const Story& story, const Examinee& examinee, Oracle& oracle, Cutting cutting,
                   std::uint64_t seed) {
  return DecoderTrial(story, examinee, oracle, cutting, seed).run();
}

}  // namespace hpackcheck
