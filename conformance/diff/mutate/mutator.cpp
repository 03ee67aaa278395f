#include "conformance/diff/mutate/mutator.hpp"

#include "conformance/diff/mutate/edits.hpp"

namespace hpackcheck::mutation {
namespace {

void edit_option(Story& story, const Recipient& recipient, Random& random) {
  using enum CodecOption;
  if (!recipient.has_options || random.one_in(6)) {
    story.context = random.pick({Context::request, Context::response});
    return;
  }
  const CodecOption option =
      recipient.role == Role::encoder
          ? random.pick({entry_limit, table_size_limit, table_size_limit, group})
          : random.pick({split_nul_values, integer_value, integer_octets, string_length,
                         string_length, group_limit, entry_limit});
  story.options[option] = draw_size(random);
  if (random.one_in(3)) story.options.erase(option);
}

void edit_settings(Case& each, Random& random) {
  if (!each.settings.empty() && random.one_in(2)) {
    each.settings.back() += static_cast<std::uint32_t>(random.between(0, 2)) - 1;
    if (random.one_in(2)) rearrange(each.settings, random);
  } else {
    insert_anywhere(each.settings, draw_size(random), random);
  }
}

void cut_down(Case& each) {
  constexpr std::size_t kLongest = 64;
  each.shorthand.repeats %= 2;
  each.shorthand.copies %= 4;
  each.wire->resize(std::min(each.wire->size(), kLongest));
  for (Field& listed : *each.headers) {
    listed.name.resize(std::min(listed.name.size(), 4 * kLongest));
    listed.value.resize(std::min(listed.value.size(), 4 * kLongest));
  }
}

void edit(Story& story, const Recipient& recipient, Random& random) {
  std::vector<Case>& cases = story.cases;
  if (cases.empty() || random.one_in(24)) insert_anywhere(cases, case_with(""), random);
  const std::size_t position = random.below(cases.size());
  Case& each = cases[position];
  const bool decoding = recipient.role == Role::decoder;
  switch (random.below(20)) {
    case 0:
      return edit_option(story, recipient, random);
    case 1:
    case 2:
      return rearrange(cases, random);
    case 3:
      return edit_settings(each, random);
    case 4:
      each.shorthand.repeats = draw_count(random);
      return;
    case 5:
    case 6:
      if (decoding) return edit_delivery(each, random);
      break;
    case 7:
    case 8:
      if (decoding) return edit_octets(*each.wire, random);
      break;
    default:
      break;
  }
  (decoding ? edit_block : edit_list)(story, position, *recipient.format, random);
}

}  // namespace

void edit_delivery(Case& each, Random& random) {
  if (random.one_in(3)) {
    each.header_list_limit = draw_size(random);
    if (random.one_in(3)) each.header_list_limit.reset();
    return;
  }
  each.shorthand.fragment_lengths.resize(random.below(4));
  for (std::uint32_t& length : each.shorthand.fragment_lengths) {
    length = static_cast<std::uint32_t>(random.below(random.one_in(2) ? 4 : each.wire->size() + 1));
  }
}

std::uint64_t weight_of(const Case& each) {
  std::uint64_t weight = each.wire->size() + 16;
  for (const Field& listed : *each.headers) {
    const std::size_t octets = listed.name.size() + listed.value.size();
    weight += (1 + octets / 32) * (each.shorthand.copies + 1ULL);
  }
  return weight * (each.shorthand.repeats > 0 ? each.shorthand.reach + 1 : 1);
}

Recipient Recipient::taking(const Story& story) const {
  for (const Case& each : story.cases) {
    if (also_encodes && !each.headers->empty()) return {format, Role::encoder, has_options};
  }
  return {format, role, has_options};
}

std::vector<Recipient> recipients() {
  std::vector<Recipient> all;
  for (const Role role : {Role::decoder, Role::encoder}) {
    for (const model::Format* format : model::all_formats()) all.push_back({format, role});
  }
  return all;
}

// A heavy input is slow to run, and so would all its offspring be. The heavier a case or a whole
// story, the less likely it is to stay as it is, so each takes about the same share of time.
void lighten(Story& story, Random& random) {
  constexpr std::uint64_t kLight = 192;
  // One draw for all, so that heavy cases that need each other stay together.
  const std::uint64_t bearable = kLight * 65536 / random.between(1, 65536);
  std::uint64_t total = 0;
  std::size_t kept = 0;
  for (Case& each : story.cases) {
    if (total > bearable) break;
    if (weight_of(each) * (each.shorthand.repeats + 1ULL) > bearable) cut_down(each);
    total += weight_of(each) * (each.shorthand.repeats + 1ULL);
    ++kept;
  }
  story.cases.resize(kept);
}

void mutate(Story& story, const Recipient& recipient, Random& random) {
  lighten(story, random);
  Recipient taker = recipient.taking(story);
  if (recipient.also_encodes && random.one_in(64)) taker.role = Role::encoder;
  const bool decoding = taker.role == Role::decoder;
  do {
    (taker.has_streams() ? edit_conversation : edit)(story, taker, random);
  } while (random.one_in(4));
  if (!random.one_in(8)) lighten(story, random);
  // These are slow to run, so their odds hold each to a small share of the time.
  if (taker.has_streams()) {
    if (!decoding && random.one_in(512)) enlarge_list(story, *taker.format, random);
    if (random.one_in(1024)) prolong_conversation(story, taker.role, random);
    return;
  }
  if (decoding && random.one_in(64)) end_with_flaw(story, *taker.format, random);
  if (random.one_in(512)) (decoding ? enlarge_block : enlarge_list)(story, *taker.format, random);
  if (decoding && random.one_in(4096)) lengthen_block(story, *taker.format, random);
  if (random.one_in(2048)) prolong(story, random);
}

void cross(Story& story, Story other, const Recipient& recipient, Random& random) {
  const bool has_plot = recipient.has_streams() && recipient.taking(story).role == Role::decoder;
  if (!has_plot || !cross_plots(story, other, *recipient.format, random)) {
    story.cases.resize(random.below(story.cases.size() + 1));
    std::move(place(other.cases, random.below(other.cases.size() + 1)), other.cases.end(),
              std::back_inserter(story.cases));
  }
  lighten(story, random);
}

void damage(std::string& wire, const model::Format& format, Context context, Random& random) {
  Story story{.context = context, .cases = {case_with(std::move(wire))}};
  if (random.one_in(4)) edit_block(story, 0, format, random);
  wire = std::move(*story.cases.front().wire);
  do {
    edit_octets(wire, random);
  } while (random.one_in(4));
}

}  // namespace hpackcheck::mutation
