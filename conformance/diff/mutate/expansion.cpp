#include "conformance/diff/mutate/expansion.hpp"

#include <algorithm>
#include <set>

#include "conformance/diff/mutate/budget.hpp"
#include "conformance/judge/labeller.hpp"
#include "conformance/judge/streams/forecast.hpp"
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

// Another library gets only the streams of requests.
Case plain_step(const Occurrence& step, const Recipient& recipient) {
  const Case& given = step.each;
  Case each{.expect = given.expect, .step = given.step, .number = step.number};
  if (!recipient.has_options && given.step != Step::increment) *each.number -= step.number % 4;
  if (has_octets(given.step)) each.number.reset();
  if (recipient.role == Role::decoder) each.header_list_limit = given.header_list_limit;
  if (recipient.role == Role::encoder && given.step == Step::block) {
    each.headers = list_of(given, step.round);
    for (Field& field : *each.headers) field = {field.name, field.value, field.never_indexed};
  } else if (given.step <= Step::inserts || given.step == Step::acknowledge) {
    each.wire = given.wire;
    each.cuts = cuts_of(given);
  }
  return each;
}

// Returns whether the step is cheap enough to take. A fault clears `is_valid`.
bool follow(const Case& each, streams::qpack::Decoder& decoder, Budget& budget, bool& is_valid) {
  const auto bear = [&](const streams::qpack::SectionOutcome& outcome) {
    is_valid &= outcome.blocked || !outcome.findings.fault;
    return outcome.list_size <= kLargestForeignList && budget.spend(outcome.list_size);
  };
  if (each.step == Step::cancel) decoder.cancel(*each.number);
  if (each.step == Step::block) return bear(decoder.read_section(*each.number, *each.wire));
  if (each.step != Step::inserts) return true;
  const streams::qpack::InsertsOutcome outcome = decoder.read_inserts(*each.wire);
  is_valid &= !outcome.findings.fault;
  const std::uint64_t inserted = list_size(outcome.inserted);
  const std::vector<std::uint64_t> held = decoder.held_streams();
  return inserted < kLargestForeignList / 2 && budget.spend(inserted + 16 * held.size()) &&
         std::all_of(held.begin(), held.end(), [&](std::uint64_t stream) {
           return !decoder.is_unblocked(stream) || bear(decoder.resume(stream));
         });
}

// A step on a stream that is blocked or has been cancelled is left out, as QUIC would leave it.
void add_steps(const Story& input, const Recipient& recipient, Story& story) {
  story.stream_settings = input.stream_settings;
  streams::qpack::Decoder decoder(*recipient.format, story.stream_settings, story.context);
  std::set<std::uint64_t> cancelled;
  Budget budget(4'000'000);  // The judge takes a story several times.
  for_each_step(input, recipient.role, [&](const Occurrence& step) {
    if (!budget.spend_on(*step.each.wire)) return false;
    Case each = plain_step(step, recipient);
    if (each.headers && !budget.spend(list_size(*each.headers))) return false;
    const bool is_block = each.step == Step::block;
    if ((is_block || each.step == Step::cancel) && cancelled.contains(*each.number)) return true;
    if (is_block && decoder.holds(*each.number)) return true;
    if (each.step == Step::cancel || each.step == Step::cancellation)
      cancelled.insert(*each.number);
    bool is_valid = true;
    if (recipient.role == Role::decoder && !follow(each, decoder, budget, is_valid)) return false;
    story.cases.push_back(std::move(each));
    return is_valid;
  });
  if (!story.cases.empty()) streams::label(story, *recipient.format);
}

Story steps_for(const Story& story, Role role) {
  Story input{
      .context = story.context, .options = story.options, .stream_settings = story.stream_settings};
  const bool decoding = role == Role::decoder;
  for (std::size_t index = 0; index < story.cases.size(); ++index) {
    const Case& each = story.cases[index];
    const bool is_block = each.step == Step::block;
    if (!is_for(role, each.step) || (is_block && (decoding ? !each.wire : !each.headers))) continue;
    Case step{.wire = "", .headers = HeaderList(), .shorthand = each.shorthand, .step = each.step};
    step.number = is_block ? stream_of(story, index) : each.number;
    if (decoding) step.header_list_limit = each.header_list_limit;
    if (decoding && is_block && step.number == 4 * input.cases.size()) step.number.reset();
    if (!decoding && input.cases.empty()) step.policy = story.encoder;
    if (each.step == Step::acknowledgment || each.step == Step::increment)
      step.expect = each.expect;
    if (!decoding && is_block) {
      step.headers = each.headers;
    } else if (each.wire && each.step != Step::feedback) {
      step.wire = each.wire;
      step.cuts = each.cuts;
    }
    input.cases.push_back(std::move(step));
  }
  return input;
}

// A case that comes again becomes a repetition.
Story blocks_for(const Story& story, Role role) {
  Story input{.context = story.context};
  Case next{.policy = role == Role::encoder ? story.encoder : std::nullopt};
  for (const Case& each : story.cases) {
    next.settings.insert(next.settings.end(), each.settings.begin(), each.settings.end());
    if (role == Role::encoder) {
      next.headers = each.headers;
    } else {
      next = {.settings = next.settings,
              .header_list_limit = each.header_list_limit,
              .wire = each.wire,
              .cuts = each.cuts};
    }
    if (!next.wire && !next.headers) continue;
    Case* const last = input.cases.empty() ? nullptr : &input.cases.back();
    if (last != nullptr &&
        next == Case{.wire = last->wire, .cuts = last->cuts, .headers = last->headers}) {
      ++last->shorthand.repeats;
    } else {
      input.cases.push_back(std::move(next));
    }
    next = {};
  }
  return input;
}

}  // namespace

Story spelt_out(const Story& input, const Recipient& recipient) {
  Story story{.format = recipient.format->properties().name, .context = input.context};
  if (recipient.has_streams()) {
    add_steps(input, recipient, story);
  } else if (recipient.role == Role::decoder) {
    add_blocks(input, recipient, story);
  } else {
    add_lists(input, *recipient.format, story);
  }
  return story;
}

Story as_input(const Story& story, const Recipient& recipient) {
  return (recipient.has_streams() ? steps_for : blocks_for)(story, recipient.role);
}

}  // namespace hpackcheck::mutation
