#include "fuzzers/tool/stories.hpp"

#include <algorithm>

#include "conformance/generate/labeller.hpp"
#include "fuzzers/mutator/budget.hpp"

namespace hpackcheck::fuzz {
namespace {

// A library may hold a whole list, and an engine would report gigabytes as a fault.
constexpr std::uint64_t kLargestForeignList = model::Limits().kept_list;

void add_blocks(const Connection& connection, const Subject& subject, Story& story) {
  Labeller labeller(*subject.format, story.context, Labeller::Detail::fields_and_state);
  const model::State& state = labeller.decoder().state();
  Budget budget;
  for (const Step& step : connection.steps) {
    for (std::uint64_t round = 0; round <= step.repeats; ++round) {
      if (labeller.ended() || !budget.spend_on(step.wire, *subject.format, story.context, state))
        return;
      Case each{.wire = step.wire, .cuts = step.cuts()};
      if (round == 0) {
        each.settings = step.settings;
        each.header_list_limit = step.list_limit;
      }
      labeller.set_detail(round < step.repeats ? Labeller::Detail::fields
                                               : Labeller::Detail::fields_and_state);
      labeller.label(each);
      const bool suits_any = labeller.fair() && labeller.emitted_size() <= kLargestForeignList;
      if (!suits_any && !subject.has_options) return;
      budget.spend(labeller.emitted_size());
      if (each.table) budget.spend(list_size(*each.table));
      story.cases.push_back(std::move(each));
    }
  }
}

void add_lists(const Connection& connection, const Subject& subject, Story& story) {
  Budget budget;
  for (const Step& step : connection.steps) {
    for (std::uint64_t round = 0; round <= step.repeats; ++round) {
      Case each{.headers = HeaderList()};
      if (round == 0) each.settings = step.settings;
      for (ListedField& listed : step.list(static_cast<std::uint32_t>(round))) {
        if (!subject.format->properties().typed_values) listed.field.type = ValueType::unstated;
        each.headers->push_back(std::move(listed.field));
      }
      if (!budget.spend(1024 + list_size(*each.headers))) return;
      if (const auto refusal = subject.format->refusal(*each.headers)) {
        each.expect = Expectation::reject;
        each.error = *refusal;
      }
      story.cases.push_back(std::move(each));
    }
  }
}

void set_block(const Case& each, Step& step) {
  step.wire = *each.wire;
  if (each.header_list_limit) {
    step.list_limit = std::min<std::uint64_t>(*each.header_list_limit, 0xffffffff);
  }
  std::size_t start = 0;
  for (const std::size_t cut : each.cuts) {
    step.fragment_lengths.push_back(static_cast<std::uint32_t>(cut - start));
    start = cut;
  }
}

}  // namespace

Story story_of(const Connection& connection, const Subject& subject) {
  Story story{.format = subject.format->properties().name, .context = connection.context()};
  (subject.role == Role::decoder ? add_blocks : add_lists)(connection, subject, story);
  return story;
}

Connection connection_of(const Story& story, Role role) {
  Connection connection;
  if (story.context == Context::response) connection[Option::response] = 1;
  Step step;
  if (role == Role::encoder) step.policy = story.encoder;
  for (const Case& each : story.cases) {
    step.settings.insert(step.settings.end(), each.settings.begin(), each.settings.end());
    if (role == Role::decoder ? !each.wire : !each.headers) continue;
    if (role == Role::decoder) {
      set_block(each, step);
    } else {
      for (const Field& field : *each.headers) {
        step.fields.push_back({{field.name, field.value, field.never_indexed, field.type}});
      }
    }
    Step* const last = connection.steps.empty() ? nullptr : &connection.steps.back();
    if (last != nullptr && step == Step{.fragment_lengths = last->fragment_lengths,
                                        .wire = last->wire,
                                        .fields = last->fields}) {
      ++last->repeats;
    } else {
      connection.steps.push_back(std::move(step));
    }
    step = {};
  }
  return connection;
}

}  // namespace hpackcheck::fuzz
