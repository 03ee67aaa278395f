#include "conformance/diff/mutate/expansion.hpp"

#include <algorithm>

#include "conformance/diff/mutate/budget.hpp"
#include "conformance/judge/labeller.hpp"
#include "conformance/story/fuzz_input.hpp"

namespace hpackcheck::mutation {
namespace {

// A library may hold a whole list, and an engine would report gigabytes as a fault.
constexpr std::uint64_t kLargestForeignList = model::Limits().kept_list;

void add_blocks(const Story& input, const Recipient& recipient, Story& story) {
  Labeller labeller(*recipient.format, story.context, Labeller::Detail::fields_and_state);
  const model::State& state = labeller.decoder().state();
  Budget budget;
  for (const Case& given : input.cases) {
    const std::uint32_t repeats = given.shorthand.repeats;
    for (std::uint64_t round = 0; round <= repeats; ++round) {
      if (labeller.ended()) return;
      if (!budget.spend_on(*given.wire, *recipient.format, story.context, state)) return;
      Case each{.wire = given.wire, .cuts = cuts_of(given)};
      if (round == 0) {
        each.settings = given.settings;
        each.header_list_limit = given.header_list_limit;
      }
      labeller.set_detail(round < repeats ? Labeller::Detail::fields
                                          : Labeller::Detail::fields_and_state);
      labeller.label(each);
      const bool suits_any = labeller.fair() && labeller.emitted_size() <= kLargestForeignList;
      if (!suits_any && !recipient.has_options) return;
      budget.spend(labeller.emitted_size());
      if (each.table) budget.spend(list_size(*each.table));
      story.cases.push_back(std::move(each));
    }
  }
}

void add_lists(const Story& input, const model::Format& format, Story& story) {
  Budget budget;
  for (const Case& given : input.cases) {
    for (std::uint64_t round = 0; round <= given.shorthand.repeats; ++round) {
      Case each{.headers = list_of(given, static_cast<std::uint32_t>(round))};
      if (round == 0) each.settings = given.settings;
      for (Field& field : *each.headers) {
        field.indexing = Indexing::adaptive;
        if (!format.properties().typed_values) field.type = ValueType::unstated;
      }
      if (!budget.spend(1024 + list_size(*each.headers))) return;
      if (const auto refusal = format.refusal(*each.headers)) {
        each.expect = Expectation::reject;
        each.error = *refusal;
      }
      story.cases.push_back(std::move(each));
    }
  }
}

}  // namespace

Story spelt_out(const Story& input, const Recipient& recipient) {
  Story story{.format = recipient.format->properties().name, .context = input.context};
  if (recipient.role == Role::decoder) add_blocks(input, recipient, story);
  if (recipient.role == Role::encoder) add_lists(input, *recipient.format, story);
  return story;
}

}  // namespace hpackcheck::mutation
