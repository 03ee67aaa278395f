#include "conformance/runner/decoder_trial.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "conformance/generate/random.hpp"
#include "conformance/runner/trial.hpp"

namespace hpackcheck {
namespace {

using Kind = Failure::Kind;
using Status = Answer::Status;

constexpr std::string_view kListTooLarge = "header-list-too-large";

// A library may read a cut element again with each fragment. That is slow, but it is no hang.
constexpr std::size_t kMostForeignFragments = 1024;

std::vector<std::size_t> cuts_every(std::size_t stride, std::size_t size) {
  std::vector<std::size_t> cuts;
  for (std::size_t cut = stride; cut < size; cut += stride) cuts.push_back(cut);
  return cuts;
}

// Keeps cuts at even intervals.
std::vector<std::size_t> thinned(const std::vector<std::size_t>& cuts) {
  std::vector<std::size_t> kept;
  const std::size_t stride = 1 + cuts.size() / (kMostForeignFragments + 1);
  for (std::size_t at = 0; at < cuts.size(); at += stride) kept.push_back(cuts[at]);
  return kept;
}

// Some of the fragments are empty.
std::vector<std::size_t> random_cuts(Random& random, std::size_t size) {
  std::vector<std::size_t> cuts(1 + random.below(std::min<std::size_t>(size / 4 + 2, 16)));
  for (std::size_t& cut : cuts) cut = random.below(size + 1);
  std::sort(cuts.begin(), cuts.end());
  return cuts;
}

// No document gives a text form to a fraction of a second, or to a year past 9999.
bool has_agreed_text(const Field& field) {
  constexpr std::size_t kHttpDateLength = 29;
  return field.type != ValueType::timestamp || field.value.size() == kHttpDateLength;
}

class DecoderTrial final : public Trial {
 public:
  DecoderTrial(const Story& story, const model::Format& format, Implementation& implementation,
               Oracle& oracle, Cutting cutting, std::uint64_t seed)
      : Trial(story, format, implementation, Role::decoder),
        oracle_(oracle),
        cutting_(cutting),
        random_(seed) {}

 private:
  void ask(const Case& each, std::vector<Request>& requests) override {
    if (each.header_list_limit) {
      requests.push_back({.kind = Request::Kind::limit, .number = *each.header_list_limit});
    }
    if (each.tests_encoder()) return;
    if (each.wire) {
      requests.push_back({.kind = Request::Kind::decode, .wire = *each.wire, .cuts = cuts(each)});
    }
    if (each.expect == Expectation::reject) return;
    if (each.table || each.table_size) requests.push_back({.kind = Request::Kind::table});
    if (each.reference_set && traits().is_ours()) {
      requests.push_back({.kind = Request::Kind::references});
    }
  }

  std::vector<std::size_t> cuts(const Case& each) {
    const std::size_t size = each.wire->size();
    if (cutting_ == Cutting::as_written) return traits().is_ours() ? each.cuts : thinned(each.cuts);
    if (cutting_ == Cutting::random) return random_cuts(random_, size);
    if (cutting_ == Cutting::whole) return {};
    return cuts_every(traits().is_ours() ? 1 : 1 + size / kMostForeignFragments, size);
  }

  void show_block(std::size_t /*case_index*/, const Request* request, Case& shown) const override {
    if (request == nullptr) return;
    shown.wire = request->wire;
    shown.cuts = request->cuts;
  }

  Next judge(const Request& request, const Answer& answer) override {
    if (request.kind != Request::Kind::decode) return judge_state(request, answer);
    if (current().expect == Expectation::reject) return judge_invalid_block(answer);
    return traits().is_ours() ? judge_ours(answer) : judge_foreign(answer);
  }

  Next judge_invalid_block(const Answer& answer) {
    if (answer.status == Status::error) return judge_cause(answer);
    if (answer.status == Status::refused && traits().is_ours() &&
        current().error == kListTooLarge) {
      return Next::stop;
    }
    return fail_to_reject(answer);
  }

  // Our own decoders have no latitude: the story says exactly what they reject.
  Next judge_ours(const Answer& answer) {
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

  Next judge_foreign(const Answer& answer) {
    const bool marked_either = current().expect == Expectation::either;
    if (answer.status != Status::ok) {
      const bool model_agrees =
          outcome() != nullptr && outcome()->verdict() == model::Verdict::either;
      if (!marked_either && !model_agrees && !is_over_limit()) return fail_to_accept(answer);
      ++result_.tally.either_rejected;
      if (answer.status == Status::error) return Next::stop;
    } else if (judge_fields(answer) == Next::stop) {
      return Next::stop;
    }
    // Correct decoders that get past a doubtful block may not agree on what follows.
    const bool doubtful = marked_either || !current().headers || !current().settings.empty();
    const bool may_differ =
        doubtful && (outcome() == nullptr || outcome()->findings.state_uncertain);
    return may_differ ? Next::stop : Next::go_on;
  }

  Next judge_cause(const Answer& answer) {
    const std::string& error = current().error;
    if (traits().is_ours() && !error.empty() && answer.cause != error) {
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
    if (auto mismatch = compare(*expected, answer.fields, properties().ordered)) {
      return fail_with_second_opinion(Kind::wrong_fields, std::move(*mismatch), answer);
    }
    return traits().never_indexed && properties().never_indexed
               ? judge_marks(*expected, answer.fields)
               : Next::go_on;
  }

  // Public stories leave the marks out, so there the wire decides whether one may appear.
  Next judge_marks(const HeaderList& expected, const HeaderList& actual) {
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
    // A foreign decoder may act on a setting as late as the next block.
    if (!current().wire && !traits().is_ours()) return Next::go_on;
    if (const auto& expected = is_table ? current().table : current().reference_set) {
      if (const auto mismatch = compare(*expected, answer.fields, is_table)) {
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
    const auto block = format_.parse(current().wire.value_or(""), story_.context, {}, false);
    const bool stores =
        std::any_of(block.instructions.begin(), block.instructions.end(),
                    [](const auto& parsed) { return stores_a_literal(parsed.instruction); });
    const model::Sections& sections = properties().sections;
    result_.failure->section = stores ? sections.eviction : sections.table_size;
  }

  std::optional<Mismatch> compare(const HeaderList& expected, const HeaderList& actual,
                                  bool ordered) const {
    const bool ours = traits().is_ours();
    if (!ours && !std::all_of(expected.begin(), expected.end(), has_agreed_text)) return {};
    Equality equality = ours ? exact_equality(properties()) : loose_equality(properties());
    equality.ordered = ordered;
    return compare_lists(expected, actual, equality);
  }

  bool is_over_limit() {
    for (; limits_seen_ <= case_index_; ++limits_seen_) {
      limit_ = story_.cases[limits_seen_].header_list_limit.value_or(limit_);
    }
    if (current().headers) return list_size(*current().headers) > limit_;
    return outcome() != nullptr && outcome()->list_size > limit_;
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
    return "accepted, with " + show_list(answer.fields);
  }

  const model::Outcome* outcome() { return oracle_.outcome_of(case_index_); }

  // What the model has against the block, as far as it binds this implementation.
  const model::Fault* fault() {
    if (outcome() == nullptr) return nullptr;
    const model::Findings& findings = outcome()->findings;
    if (findings.objection && traits().is_ours()) return &*findings.objection;
    return findings.fault ? &*findings.fault : nullptr;
  }

  Oracle& oracle_;
  Cutting cutting_;
  Random random_;
  std::uint64_t limit_ = model::Limits{}.header_list;
  std::size_t limits_seen_ = 0;
};

}  // namespace

Result try_decoder(const Story& story, const model::Format& format, Implementation& implementation,
                   Oracle& oracle, Cutting cutting, std::uint64_t seed) {
  return DecoderTrial(story, format, implementation, oracle, cutting, seed).run();
}

}  // namespace hpackcheck
