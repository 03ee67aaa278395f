#include "fuzzers/traffic/traffic.hpp"

#include <algorithm>
#include <charconv>

#include "conformance/diff/mutate/edits.hpp"
#include "fuzzers/traffic/author.hpp"

namespace hpackcheck::traffic {
namespace {

// No engine keeps an input that starts like this, since the mutator writes the version first.
constexpr std::string_view kOpening = "traffic ";

// Of the time that ordinary inputs take, a scale has a turn in each interval and one part at most.
struct Share {
  std::uint64_t interval;  // In microseconds.
  std::uint64_t parts;
};
constexpr Share kShares[kScales] = {{12'000, 8},    {45'000, 4},    {500'000, 6}, {3'000'000, 4},
                                    {6'000'000, 8}, {6'000'000, 8}, {1'500, 8}};

void add_decoder_options(Story& story, bool has_streams, Random& random) {
  using enum CodecOption;
  if (random.one_in(6)) story.options[string_length] = mutation::draw_size(random) + 32;
  if (random.one_in(3)) story.options[split_nul_values] = 1;
  for (const CodecOption option : {held_sections, cut_field_lines}) {
    if (has_streams && random.one_in(4)) story.options[option] = mutation::draw_size(random);
  }
}

}  // namespace

std::optional<Recipe> read_recipe(std::string_view input) {
  if (!input.starts_with(kOpening)) return std::nullopt;
  const char* const end = input.data() + input.size();
  unsigned scale = 0;
  std::uint64_t seed = 0;
  const char* const gap = std::from_chars(input.data() + kOpening.size(), end, scale).ptr;
  if (gap != end) std::from_chars(gap + 1, end, seed);
  return Recipe{static_cast<Scale>(scale % kScales), seed};
}

std::string write_recipe(const Recipe& recipe) {
  return std::string(kOpening) + std::to_string(static_cast<unsigned>(recipe.scale)) + " " +
         std::to_string(recipe.seed) + "\n";
}

void Schedule::note_traffic(Scale scale, std::uint64_t microseconds) {
  const auto [interval, parts] = kShares[static_cast<unsigned>(scale)];
  last_turns_[static_cast<unsigned>(scale)] += std::max(parts * microseconds, interval) - interval;
}

std::optional<Scale> Schedule::take_due() {
  for (unsigned scale = 0; scale < kScales; ++scale) {
    if (now_ < last_turns_[scale] + kShares[scale].interval) continue;
    last_turns_[scale] += kShares[scale].interval;
    return static_cast<Scale>(scale);
  }
  return std::nullopt;
}

Story heading_of(const Recipe& recipe, const mutation::Recipient& recipient) {
  using enum CodecOption;
  Random random(~recipe.seed);
  Story story{.context = random.pick({Context::request, Context::response})};
  const Theme theme = theme_of(recipe);
  const bool is_vast = theme == Theme::giants || theme == Theme::swelling;
  const bool is_marathon = recipe.scale >= Scale::many_entries && recipe.scale != Scale::one_edge;
  if (recipient.has_streams()) {
    auto& [capacity, blocked_streams] = story.stream_settings;
    capacity = is_marathon ? draw_roomy_table_size(random) : draw_table_size(random);
    if (theme == Theme::crowd) capacity = spread(random, 6, 11);
    if (theme == Theme::brimming) capacity = draw_brimming_table_size(random);
    if (is_vast) capacity = draw_vast_table_size(random);
    if (recipe.scale == Scale::many_octets) capacity = random.between(1 << 16, 1 << 18);
    blocked_streams = random.pick<std::uint64_t>({0, 1, 2, 3, 16, 100, 255, 256, 300, 1ULL << 32});
  }
  if (recipient.format->properties().groups && random.one_in(2)) {
    story.options[entry_limit] = random.one_in(3) ? 65536 : 1U << random.below(14);
    if (random.one_in(4)) story.options[entry_limit] = static_cast<std::uint32_t>(random.below(17));
    if (is_marathon) story.options[entry_limit] = random.pick({64U, 4096U, 65536U});
  }
  if (recipient.role == Role::decoder) {
    if (theme == Theme::giants) {
      for (const CodecOption option : {held_sections, cut_field_lines})
        story.options[option] = static_cast<std::uint32_t>(spread(random, 15, 19));
    } else if (!is_marathon) {
      add_decoder_options(story, recipient.has_streams(), random);
    }
    return story;
  }
  if (random.one_in(2)) story.options[group] = static_cast<std::uint32_t>(random.below(256));
  if (recipe.scale == Scale::many_entries || is_vast || random.one_in(3)) {
    story.options[table_size_limit] = 0xffffffff;
  } else if (random.one_in(2)) {
    story.options[table_size_limit] = draw_table_size(random);
  }
  return story;
}

void play(const Recipe& recipe, const mutation::Recipient& recipient, const Story& heading,
          const Take& take) {
  const Commission commission{recipe, *recipient.format, heading, take};
  if (recipient.role == Role::encoder) return play_lists(commission);
  (recipient.has_streams() ? play_sections : play_blocks)(commission);
}

}  // namespace hpackcheck::traffic
