#include "conformance/judge/judgement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/evidence/stories.hpp"
#include "conformance/judge/profile/fitting.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/story/words.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

Failure::Kind kind_of(const Breakdown& breakdown) {
  if (breakdown.kind == Breakdown::Kind::crash) return Failure::Kind::crash;
  return breakdown.kind == Breakdown::Kind::hang ? Failure::Kind::hang : Failure::Kind::nonsense;
}

}  // namespace

Opening Judgement::opening() const {
  return {role_, properties().name, story_.context, story_.encoder.value_or(EncoderPolicy{})};
}

Judgement::Next Judgement::judge_opening(const Answer& opened) {
  if (opened.status == Answer::Status::unsupported) {
    result_.unsupported = traits().peer && &format_ == &http2_format()
                              ? "an answer"
                              : fmt::format("new {} {}", word_for(role_), properties().name);
    return Next::stop;
  }
  if (opened.status != Answer::Status::ok) {
    fail(Failure::Kind::nonsense, {"`ok` or `unsupported` to `new`", show_refusal(opened)});
    return Next::stop;
  }
  return Next::go_on;
}

void Judgement::note_breakdown(const Breakdown& breakdown) {
  fail(kind_of(breakdown), {"an answer", breakdown.description});
  result_.failure->last_output = breakdown.last_output;
}

Judgement::Next Judgement::fail(Failure::Kind kind, Mismatch mismatch, const model::Fault* fault) {
  Failure& failure = result_.failure.emplace();
  failure.kind = kind;
  failure.role = role_;
  failure.case_index = case_index_;
  failure.after_refusal = has_refused_;
  failure.expected = std::move(mismatch.expected);
  failure.actual = std::move(mismatch.actual);
  failure.section = escaped(current().section.empty() ? story_.section : current().section);
  if (failure.section.empty()) failure.section = properties().sections.block;
  if (fault != nullptr) {
    failure.cause = fault->cause;
    // A case's own section says which rule it probes; the fault may be only the symptom.
    if (current().section.empty()) failure.section = fault->section;
  }
  return Next::stop;
}

void Judgement::allow_rejection(bool for_a_limit) {
  ++result_.tally.either_rejected;
  result_.met_limit |= for_a_limit;
  has_refused_ = true;
}

bool Judgement::accepts_twin(const HeaderList& fields, std::optional<std::uint64_t> limit) {
  return ends_well(ask_plainly(examinee_.subject, format_, role_, story_.context, fields, limit));
}

Equality Judgement::equality() const {
  Equality equality = loose_equality(properties());
  equality.by_joined_cookies &= !traits().predictable;
  equality.without_empty_crumbs = choices_.regroups_cookies;
  return equality;
}

std::string Judgement::show_refusal(const Answer& answer) {
  const std::string_view word = answer.status == Answer::Status::refused ? "refused" : "an error";
  if (answer.text.empty()) return std::string(word);
  return fmt::format("{} ({})", word, abridged(answer.text, 200));
}

bool Judgement::may_refuse(const HeaderList& list) {
  const model::HuffmanTable& code = format_.tables().code(story_.context);
  const bool too_large = choices_.is_past_limits(list) || choices_.is_past_limits(list, &code);
  const bool disputed = encoder_may_refuse(format_, story_.context, list);
  const bool allowed = too_large || format_.refusal(list) ||
                       (disputed ? !accepts_twin(list) : current().expect == Expectation::either);
  if (allowed) allow_rejection(too_large);
  return allowed;
}

Judgement::Next Judgement::judge_written_fields(const HeaderList& list, const HeaderList& decoded) {
  Equality equality = this->equality();
  equality.types = traits().predictable && properties().typed_values;
  equality.any_case_names =
      properties().lowers_names || (!traits().predictable && is_disputable(list));
  equality.without_connection_fields = choices_.strips_connection_fields && is_disputable(list);
  if (auto mismatch = compare_lists(list, decoded, equality)) {
    return fail(Failure::Kind::wrong_fields, std::move(*mismatch));
  }
  return properties().never_indexed ? judge_written_marks(list, decoded) : Next::go_on;
}

// An encoder may protect a field unasked, but never the other way round.
Judgement::Next Judgement::judge_written_marks(const HeaderList& list, const HeaderList& decoded) {
  const auto is_marked = [](const Field& field) { return field.never_indexed; };
  if (std::none_of(list.begin(), list.end(), is_marked)) return Next::go_on;
  const HeaderList asked = with_crumbs_last(list, choices_.regroups_cookies);
  const HeaderList sent = with_crumbs_last(decoded, choices_.regroups_cookies);
  if (choices_.strips_connection_fields && asked.size() != sent.size()) return Next::go_on;
  for (std::size_t i = 0; i < std::min(asked.size(), sent.size()); ++i) {
    if (!asked[i].never_indexed || sent[i].never_indexed) continue;
    fail(Failure::Kind::wrong_mark,
         {show_field(asked[i]) + " as a never-indexed literal", "another representation"});
    return Next::stop;
  }
  return Next::go_on;
}

bool Judgement::is_disputable(const HeaderList& fields) const {
  return current().expect == Expectation::either ||
         model::list_latitude(format_, story_.context, fields);
}

}  // namespace hpackcheck
