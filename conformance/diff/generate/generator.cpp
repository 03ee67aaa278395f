#include "conformance/diff/generate/generator.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "conformance/diff/generate/composer.hpp"
#include "conformance/diff/generate/sizes.hpp"
#include "conformance/diff/mutate/edits.hpp"
#include "conformance/diff/mutate/mutator.hpp"
#include "conformance/diff/streams/generator.hpp"
#include "conformance/judge/labeller.hpp"

namespace hpackcheck {
namespace generate {
namespace {

constexpr int kAttempts = 12;
constexpr std::size_t kLongestShortBlock = 100;
constexpr std::size_t kMostCuts = 200;

bool is_for_encoder(Flavour flavour) {
  return flavour == Flavour::lists || flavour == Flavour::encoded;
}

// Neighbouring seeds, and the flavours of one seed, must have nothing in common.
Swarm make_swarm(Flavour flavour, std::uint64_t seed) {
  const bool ends_badly = flavour == Flavour::nearly_valid || flavour == Flavour::damaged;
  return {Random(Random(seed).next() + static_cast<unsigned>(flavour)).next(), !ends_badly};
}

// Random cuts in a long block would nearly all fall in its strings.
std::vector<std::size_t> cuts_in_elements(const model::ParsedBlock& block, Random& random) {
  std::vector<std::size_t> cuts;
  for (const model::Span& span : block.spans) {
    if (span.length == 0 || random.below(block.spans.size()) >= kMostCuts / 2) continue;
    if (random.one_in(2)) cuts.push_back(span.offset);
    if (span.length > 1) cuts.push_back(span.offset + random.between(1, span.length - 1));
  }
  return cuts;
}

std::vector<std::size_t> draw_cuts(const model::Format& format, Context context,
                                   std::string_view wire, Random& random) {
  std::vector<std::size_t> cuts;
  if (wire.size() > kLongestShortBlock && random.one_in(3)) {
    cuts = cuts_in_elements(format.parse(wire, context, {}, true), random);
  } else if (wire.size() > 1 && wire.size() <= kLongestShortBlock && random.one_in(4)) {
    cuts.resize(wire.size() - 1);
    std::iota(cuts.begin(), cuts.end(), 1);
  } else {
    // Some of these fragments are empty.
    cuts.resize(random.between(1, 4));
    for (std::size_t& cut : cuts) cut = random.below(wire.size() + 1);
  }
  std::sort(cuts.begin(), cuts.end());
  return cuts;
}

class Author {
 public:
  Author(const model::Format& format, Flavour flavour, std::uint64_t seed)
      : format_(format),
        flavour_(flavour),
        swarm_(make_swarm(flavour, seed)),
        story_{.format = format.properties().name,
               .context = swarm_.one_in(2) ? Context::request : Context::response},
        block_(format, story_.context),
        composer_(
            block_, swarm_,
            is_for_encoder(flavour) ? Composer::Audience::encoder : Composer::Audience::decoder),
        labeller_(format, story_.context, Labeller::Detail::fields_and_state),
        encoder_(flavour == Flavour::encoded ? format.new_encoder() : nullptr) {
    // On such a wire an odd name is a fault.
    if (format.properties().token_names && !is_for_encoder(flavour))
      swarm_.drop(Feature::odd_names);
  }

  Story write() && {
    std::size_t length = swarm_.between(1, swarm_.one_in(3) ? 8 : 24);
    if (swarm_.has(Feature::long_story)) length = swarm_.between(50, 150);
    if (flavour_ == Flavour::valid && swarm_.has(Feature::index_wrap)) approach_index_wrap();
    story_.cases.reserve(length + 4);
    for (std::size_t i = 0; i < length && !ended(); ++i) add_valid_case();
    if (flavour_ == Flavour::nearly_valid || flavour_ == Flavour::damaged) {
      for (int i = 0; i < 3 && !ended(); ++i) add_bad_case();
    }
    return std::move(story_);
  }

 private:
  bool ended() const { return abandoned_ || labeller_.ended(); }

  void add_valid_case() {
    const std::vector<std::uint32_t> drawn = draw_settings(block_, swarm_, story_.cases.empty());
    block_.resize(drawn);
    settings_.insert(settings_.end(), drawn.begin(), drawn.end());
    if (!compose([this] { composer_.fill(); })) return;
    if (flavour_ == Flavour::lists) return add_list();
    if (flavour_ == Flavour::encoded) return add_encoded_list();
    if (add_block(block_.instructions())) add_probes();
  }

  // Whether a list is valid shows only at its end if members of a set or a range join it. Such a
  // block is drawn again.
  template <typename Fill>
  bool compose(Fill fill) {
    const model::Properties& properties = format_.properties();
    const bool checked = properties.reference_set || properties.ranges;
    const auto before = checked ? block_.state().clone() : nullptr;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      composer_.open(story_.cases.empty());
      fill();
      if (block_.outcome().fields.empty() && needs_field()) block_.add(composer_.plain_literal());
      block_.end();
      if (!checked || !swarm_.keeps_lists_valid() || block_.has_valid_list()) return true;
      block_.adopt(*before);
    }
    return false;
  }

  bool needs_field() const {
    // An encoder may see no block in an empty list, and so put off its size update.
    if (is_for_encoder(flavour_) && !settings_.empty()) return true;
    // Where a block cannot be empty, a few stories see that the encoder refuses an empty list.
    return format_.refusal({}) && (flavour_ != Flavour::lists || swarm_.keeps_lists_valid());
  }

  // Returns whether the block's list is over a limit that it was given.
  bool add_block(const Instructions& instructions) {
    Case each{.wire = format_.write(instructions, story_.context)};
    if (!each.wire || refers_to_guess(*each.wire)) {
      abandoned_ = encoder_ != nullptr;  // It cannot take its block back.
      block_.adopt(labeller_.decoder().state());
      block_.resize(settings_);
      return false;
    }
    const std::uint64_t size = block_.outcome().list_size;
    if (flavour_ == Flavour::valid && size > 0 && swarm_.draws(Feature::list_limits)) {
      // Some libraries hold the encoded block to the limit too.
      const std::uint64_t limit = swarm_.pick({size, size, size - 1, size / 2, size / 8});
      if (limit < size || each.wire->size() <= limit) each.header_list_limit = limit;
    }
    const bool over_limit = each.header_list_limit.value_or(size) < size;
    prepare(each);
    labeller_.label(each);
    if (labeller_.fair()) commit(std::move(each));
    return over_limit;
  }

  void add_probes() {
    if (!ended() && compose([this] { composer_.add_probes(); })) add_block(block_.instructions());
  }

  HeaderList draw_list() {
    HeaderList fields = block_.outcome().fields;
    if (format_.properties().typed_values && swarm_.one_in(2)) {
      for (Field& field : fields) {
        if (field.type != ValueType::binary) field.type = ValueType::unstated;
      }
    }
    return fields;
  }

  void add_list() {
    Case each{.headers = draw_list()};
    if (const auto cause = format_.refusal(*each.headers)) {
      each.expect = Expectation::reject;
      each.error = *cause;
    } else if (model::list_latitude(format_, story_.context, *each.headers)) {
      each.expect = Expectation::either;
    }
    each.settings = settings_;
    commit(std::move(each));
  }

  void add_encoded_list() {
    const HeaderList fields = draw_list();
    if (format_.refusal(fields)) return;
    for (const std::uint32_t setting : settings_) encoder_->resize(setting);
    add_block(encoder_->encode(fields));
  }

  // Flaws and damage are drawn until one is fair. If the connection survives it, probes follow.
  void add_bad_case() {
    for (int attempt = 0; attempt < 2 * kAttempts; ++attempt) {
      Block scratch(block_);
      std::optional<Case> each = flavour_ == Flavour::damaged
                                     ? draw_damaged_case(scratch)
                                     : mutation::draw_flawed_case(scratch, swarm_);
      if (!each || refers_to_guess(*each->wire)) continue;
      prepare(*each);
      Labeller trial = labeller_;
      trial.label(*each);
      if (!trial.fair()) continue;
      labeller_ = std::move(trial);
      block_.resize(each->settings);
      commit(std::move(*each));
      if (ended()) return;
      block_.adopt(labeller_.decoder().state());
      return add_probes();
    }
  }

  std::optional<Case> draw_damaged_case(Block& scratch) {
    Composer composer(scratch, swarm_, Composer::Audience::decoder);
    composer.open(false);
    composer.add_fields(swarm_.between(1, 4));
    Case each{.wire = format_.write(scratch.instructions(), story_.context)};
    if (!each.wire) return std::nullopt;
    mutation::damage(*each.wire, format_, story_.context, swarm_);
    return each;
  }

  // Where entries keep an index of 16 bits, it takes this many to see the numbers start again.
  void approach_index_wrap() {
    constexpr std::uint64_t kLastIndex = 0xffff;
    constexpr std::uint64_t kLongestFlood = 1500;
    if (!format_.properties().groups) return;
    const std::uint64_t goal = kLastIndex - swarm_.below(12);
    for (std::uint64_t next = block_.state().static_index(format_.tables().static_entries.size());
         next < goal && !ended(); next += kLongestFlood) {
      const std::uint64_t count = std::min(goal - next, kLongestFlood);
      if (compose([&] { composer_.add_flood(count); })) add_block(block_.instructions());
    }
  }

  bool refers_to_guess(const std::string& wire) const {
    if (!format_.properties().groups) return false;
    const auto parsed = format_.parse(wire, story_.context, {}, false).instructions;
    return std::any_of(parsed.begin(), parsed.end(), [this](const auto& each) {
      return generate::refers_to_guess(format_, each.instruction);
    });
  }

  // Gives a block the settings that await it, and its cuts. A list limit lasts for one block.
  void prepare(Case& each) {
    constexpr std::uint64_t kUsualLimit = model::Limits{}.header_list;
    each.settings.insert(each.settings.begin(), settings_.begin(), settings_.end());
    const bool limited = !story_.cases.empty() &&
                         story_.cases.back().header_list_limit.value_or(kUsualLimit) != kUsualLimit;
    if (limited && !each.header_list_limit) each.header_list_limit = kUsualLimit;
    if (swarm_.draws(Feature::cuts)) {
      each.cuts = draw_cuts(format_, story_.context, *each.wire, swarm_);
    }
  }

  void commit(Case each) {
    settings_.clear();
    story_.cases.push_back(std::move(each));
  }

  const model::Format& format_;
  Flavour flavour_;
  Swarm swarm_;
  Story story_;
  Block block_;
  Composer composer_;
  Labeller labeller_;
  std::unique_ptr<model::Encoder> encoder_;
  std::vector<std::uint32_t> settings_;  // Acknowledged since the last case.
  bool abandoned_ = false;
};

}  // namespace
}  // namespace generate

Story generate_story(const model::Format& format, Flavour flavour, std::uint64_t seed) {
  if (format.properties().streams) return streams::generate_conversation(format, flavour, seed);
  for (;; seed = Random(seed).next()) {
    Story story = generate::Author(format, flavour, seed).write();
    if (!story.cases.empty()) return story;
  }
}

}  // namespace hpackcheck
