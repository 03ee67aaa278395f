#include "conformance/judge/labeller.hpp"

#include <utility>

#include "conformance/judge/broken_block.hpp"
#include "conformance/model/findings.hpp"

namespace hpackcheck {

void Labeller::label(Case& each) {
  for (const std::uint32_t setting : each.settings) decoder_.resize(setting);
  list_limit_ = each.header_list_limit.value_or(list_limit_);
  decoder_.set_list_limit(list_limit_);
  if (!each.wire) return;

  model::Outcome outcome = decoder_.decode(*each.wire);
  const model::Findings& findings = outcome.findings;
  emitted_size_ = outcome.list_size;
  ended_ = findings.fault || findings.objection || findings.state_uncertain;
  each.headers = each.table = each.reference_set = std::nullopt;
  each.table_size.reset();
  each.error.clear();

  if (findings.fault) return label_rejection(each, outcome);
  each.expect = findings.latitude.empty() ? Expectation::accept : Expectation::either;
  if (findings.objection) each.error = findings.objection->cause;
  if (!findings.fields_uncertain) each.headers = std::move(outcome.fields);
  if (ended_ || detail_ == Detail::fields) return;

  const model::State& state = decoder_.state();
  each.table = state.table();
  each.table_size = state.table_size();
  if (decoder_.format().properties().reference_set) each.reference_set = state.reference_set();
}

void Labeller::label_rejection(Case& each, const model::Outcome& outcome) {
  const model::Findings& findings = outcome.findings;
  const BrokenBlock block = examine(decoder_, *each.wire, outcome);
  each.expect = Expectation::reject;
  if (!block.has_second_fault) each.error = findings.rejection()->cause;

  // A string that is cut short may declare a length above a low limit.
  const bool may_pass_limit =
      list_size(block.fields) > list_limit_ ||
      (findings.fault->cause == "truncated" && list_limit_ < model::kUndisputedLength);
  fair_ =
      !may_pass_limit && !model::list_latitude(decoder_.format(), decoder_.context(), block.fields);
}

bool relabel(Story& story, const model::Format& format, Labeller::Detail detail) {
  Labeller labeller(format, story.context, detail);
  std::size_t count = 0;
  while (count < story.cases.size() && !labeller.ended()) labeller.label(story.cases[count++]);
  story.cases.resize(count);
  return labeller.fair();
}

}  // namespace hpackcheck
