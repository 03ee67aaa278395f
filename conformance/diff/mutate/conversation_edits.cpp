// Edits of a story with streams: its settings, which steps it has, and when things happen.
#include "conformance/diff/generate/generator.hpp"
#include "conformance/diff/mutate/edits.hpp"
#include "conformance/diff/mutate/expansion.hpp"
#include "conformance/model/rfc9204/instructions.hpp"

namespace hpackcheck::mutation {
namespace {

std::uint64_t draw_wide_number(Random& random) {
  return std::min(draw_number(random, random.one_in(4) ? 62 : 8), model::rfc9204::kLargestInteger);
}

// A capacity is often just what the start of a list needs.
void edit_stream_settings(Story& story, const Case& each, Random& random) {
  auto& [capacity, blocked_streams] = story.stream_settings;
  if (random.one_in(3)) {
    blocked_streams = random.one_in(4) ? draw_wide_number(random) : random.below(4);
  } else if (!each.headers->empty() && random.one_in(2)) {
    HeaderList start = *each.headers;
    start.resize(random.between(1, start.size()));
    capacity = list_size(start) + random.below(3) - 1;
  } else {
    capacity = random.one_in(8) ? draw_wide_number(random) : draw_size(random);
  }
}

void edit_own_limit(Story& story, Role role, Random& random) {
  using enum CodecOption;
  const CodecOption option = role == Role::encoder
                                 ? table_size_limit
                                 : random.pick({integer_value, integer_octets, string_length,
                                                held_sections, cut_field_lines});
  story.options[option] = draw_size(random);
  if (random.one_in(3)) story.options.erase(option);
}

// Mostly one that is in use.
std::optional<std::uint64_t> draw_stream(const Story& story, Random& random) {
  if (random.one_in(4)) return std::nullopt;
  if (random.one_in(6)) return draw_wide_number(random);
  return stream_of(story, random.below(story.cases.size()));
}

Case draw_step(const Story& story, Role role, Random& random) {
  using enum Step;
  Case each = case_with("");
  each.step = role == Role::decoder
                  ? random.pick({cancel, feedback})
                  : random.pick({block, acknowledge, acknowledgment, acknowledgment, cancellation,
                                 increment, increment});
  if (each.step != feedback) each.number = draw_stream(story, random);
  if (each.step == increment && each.number) each.number = random.below(4);
  if ((each.step == increment || each.step == acknowledgment) && random.one_in(16))
    each.expect = Expectation::reject;
  if (each.step == block) each.headers = random.pick(story.cases).headers;
  if (each.step == acknowledge) {
    using Feedback = model::rfc9204::DecoderInstruction;
    Feedback instruction{static_cast<Feedback::Kind>(random.below(3)), {each.number.value_or(1)}};
    if (random.one_in(4)) instruction.number.padding = random.pick({1U, 7U, 8U, 9U});
    each.wire = write(instruction).value_or("");
    each.number.reset();
  }
  return each;
}

void edit_timing(Case& each, Random& random) {
  if (random.one_in(3)) {
    each.shorthand.delay = random.one_in(8) ? 0xffffffff : draw_count(random);
  } else {
    const std::size_t longest = random.one_in(2) ? 3 : each.wire->size();
    each.shorthand.pace = static_cast<std::uint32_t>(random.below(longest + 1));
  }
}

void start_afresh(Story& story, const Recipient& recipient, Random& random) {
  const Flavour flavour =
      recipient.role == Role::encoder
          ? Flavour::lists
          : random.pick({Flavour::valid, Flavour::encoded, Flavour::nearly_valid});
  story = as_input(generate_story(*recipient.format, flavour, random.next()), recipient);
}

}  // namespace

void edit_conversation(Story& story, const Recipient& recipient, Random& random) {
  std::vector<Case>& cases = story.cases;
  if (cases.empty() || random.one_in(512)) return start_afresh(story, recipient, random);
  const std::size_t position = random.below(cases.size());
  Case& each = cases[position];
  const bool decoding = recipient.role == Role::decoder;
  switch (random.below(24)) {
    case 0:
      if (recipient.has_options) return edit_own_limit(story, recipient.role, random);
      story.context = random.pick({Context::request, Context::response});
      return;
    case 1:
      return edit_stream_settings(story, each, random);
    case 2:
    case 3:
      return rearrange(cases, random);
    case 4:
      each.shorthand.repeats = draw_count(random);
      each.shorthand.reach = static_cast<std::uint32_t>(random.below(4));
      return;
    case 5:
      each.number = draw_stream(story, random);
      return;
    case 6:
    case 7:
      return insert_anywhere(cases, draw_step(story, recipient.role, random), random);
    case 8:
    case 9:
      if (decoding || each.step != Step::block) return edit_delivery(each, random);
      break;
    case 10:
    case 11:
    case 12:
      if (decoding && recipient.has_options) return edit_timing(each, random);
      break;
    case 13:
    case 14:
    case 15:
      if (decoding) return edit_octets(*each.wire, random);
      break;
    default:
      break;
  }
  if (decoding && edit_plot(story, *recipient.format, random)) return;
  if (decoding || each.step == Step::acknowledge) return edit_octets(*each.wire, random);
  if (each.step == Step::block) return edit_list(story, position, *recipient.format, random);
  insert_anywhere(cases, draw_step(story, recipient.role, random), random);
}

}  // namespace hpackcheck::mutation
