#include "fuzzers/mutator/mutator.hpp"

#include "fuzzers/mutator/edits.hpp"

namespace hpackcheck::fuzz {
namespace {

void edit_option(Connection& connection, const Subject& subject, Random& random) {
  using enum Option;
  const Option option =
      !subject.has_options ? response
      : subject.role == Role::encoder
          ? random.pick({response, entry_limit, table_size_limit, table_size_limit, group})
          : random.pick({response, split_nul_values, integer_value, integer_octets, string_length,
                         string_length, group_limit, entry_limit});
  connection[option] = draw_size(random);
  if (random.one_in(3)) connection[option].reset();
}

void edit_settings(Step& step, Random& random) {
  if (!step.settings.empty() && random.one_in(2)) {
    step.settings.back() += static_cast<std::uint32_t>(random.between(0, 2)) - 1;
    if (random.one_in(2)) rearrange(step.settings, random);
  } else {
    insert_anywhere(step.settings, draw_size(random), random);
  }
}

void edit_delivery(Step& step, Random& random) {
  if (random.one_in(3)) {
    step.list_limit = draw_size(random);
    if (random.one_in(3)) step.list_limit.reset();
    return;
  }
  step.fragment_lengths.resize(random.below(4));
  for (std::uint32_t& length : step.fragment_lengths) {
    length = static_cast<std::uint32_t>(random.below(random.one_in(2) ? 4 : step.wire.size() + 1));
  }
}

void cut_down(Step& step) {
  constexpr std::size_t kLongest = 64;
  step.repeats %= 2;
  step.copies %= 4;
  step.wire.resize(std::min(step.wire.size(), kLongest));
  for (ListedField& listed : step.fields) {
    listed.field.name.resize(std::min(listed.field.name.size(), 4 * kLongest));
    listed.field.value.resize(std::min(listed.field.value.size(), 4 * kLongest));
  }
}

// A heavy input is slow to run, and so would all its offspring be. The heavier a step or a whole
// connection, the less likely it is to stay as it is, so each takes about the same share of time.
void lighten(Connection& connection, Random& random) {
  constexpr std::uint64_t kLight = 192;
  // One draw for all, so that heavy steps that need each other stay together.
  const std::uint64_t bearable = kLight * 65536 / random.between(1, 65536);
  std::uint64_t total = 0;
  std::size_t kept = 0;
  for (Step& step : connection.steps) {
    if (total > bearable) break;
    if (weight_of(step) * (step.repeats + 1ULL) > bearable) cut_down(step);
    total += weight_of(step) * (step.repeats + 1ULL);
    ++kept;
  }
  connection.steps.resize(kept);
}

void edit(Connection& connection, const Subject& subject, Random& random) {
  std::vector<Step>& steps = connection.steps;
  if (steps.empty() || random.one_in(24)) insert_anywhere(steps, {}, random);
  const std::size_t position = random.below(steps.size());
  Step& step = steps[position];
  const bool decoding = subject.role == Role::decoder;
  switch (random.below(20)) {
    case 0:
      return edit_option(connection, subject, random);
    case 1:
    case 2:
      return rearrange(steps, random);
    case 3:
      return edit_settings(step, random);
    case 4:
      step.repeats = draw_count(random);
      return;
    case 5:
    case 6:
      if (decoding) return edit_delivery(step, random);
      break;
    case 7:
    case 8:
      if (decoding) return edit_octets(step.wire, random);
      break;
    default:
      break;
  }
  (decoding ? edit_block : edit_list)(connection, position, *subject.format, random);
}

}  // namespace

std::uint64_t weight_of(const Step& step) {
  std::uint64_t weight = step.wire.size() + 16;
  for (const ListedField& listed : step.fields) {
    const std::size_t octets = listed.field.name.size() + listed.field.value.size();
    weight += (1 + octets / 32) * (step.copies + 1ULL);
  }
  return weight;
}

Subject Subject::taking(const Connection& connection) const {
  for (const Step& step : connection.steps) {
    if (also_encodes && !step.fields.empty()) return {format, Role::encoder, has_options};
  }
  return {format, role, has_options};
}

std::vector<Subject> subjects() {
  std::vector<Subject> all;
  for (const Role role : {Role::decoder, Role::encoder}) {
    for (const model::Format* format : model::formats()) all.push_back({format, role});
  }
  return all;
}

std::string mutate(const Subject& subject, std::string_view input, std::uint64_t seed) {
  Random random(seed);
  Connection connection = read_connection(input);
  lighten(connection, random);
  Subject taker = subject.taking(connection);
  if (subject.also_encodes && random.one_in(64)) taker.role = Role::encoder;
  do {
    edit(connection, taker, random);
  } while (random.one_in(4));
  if (!random.one_in(8)) lighten(connection, random);
  // These are slow to run, so their odds hold each to a small share of the time.
  if (random.one_in(512)) {
    (taker.role == Role::decoder ? enlarge_block : enlarge_list)(connection, *taker.format, random);
  }
  if (taker.role == Role::decoder && random.one_in(4096)) {
    lengthen_block(connection, *taker.format, random);
  }
  if (random.one_in(2048)) prolong(connection, random);
  return write_connection(connection);
}

std::string lightened(std::string_view input, std::uint64_t seed) {
  Random random(seed);
  Connection connection = read_connection(input);
  lighten(connection, random);
  return write_connection(connection);
}

std::string cross(std::string_view first, std::string_view second, std::uint64_t seed) {
  Random random(seed);
  Connection connection = read_connection(first);
  std::vector<Step> tail = read_connection(second).steps;
  connection.steps.resize(random.below(connection.steps.size() + 1));
  for (std::size_t at = random.below(tail.size() + 1); at < tail.size(); ++at) {
    connection.steps.push_back(std::move(tail[at]));
  }
  lighten(connection, random);
  return write_connection(connection);
}

}  // namespace hpackcheck::fuzz
