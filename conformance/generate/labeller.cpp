#include "conformance/generate/labeller.hpp"

#include <utility>

namespace hpackcheck {

void Labeller::label(Case& each) {
  for (const std::uint32_t setting : each.settings) decoder_.resize(setting);
  if (each.header_list_limit) decoder_.set_list_limit(*each.header_list_limit);
  if (!each.wire) return;

  model::Outcome outcome = decoder_.decode(*each.wire);
  const model::Findings& findings = outcome.findings;
  ended_ = findings.fault || findings.objection || findings.state_uncertain;
  each.headers = each.table = each.reference_set = std::nullopt;
  each.table_size.reset();
  each.error.clear();

  if (findings.fault) {
    each.expect = Expectation::reject;
    each.error = findings.objection ? findings.objection->cause : findings.fault->cause;
    return;
  }
  each.expect = findings.latitude.empty() ? Expectation::accept : Expectation::either;
  if (findings.objection) each.error = findings.objection->cause;
  if (!findings.fields_uncertain) each.headers = std::move(outcome.fields);
  if (ended_ || detail_ == Detail::fields) return;

  const model::State& state = decoder_.state();
  each.table = state.table();
  each.table_size = state.table_size();
  if (decoder_.format().properties().reference_set) each.reference_set = state.reference_set();
}

void relabel(Story& story, const model::Format& format, Labeller::Detail detail) {
  Labeller labeller(format, story.context, detail);
  std::size_t count = 0;
  while (count < story.cases.size() && !labeller.ended()) labeller.label(story.cases[count++]);
  story.cases.resize(count);
}

}  // namespace hpackcheck
