#include "conformance/diff/streams/triage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "conformance/diff/streams/features.hpp"
#include "conformance/diff/streams/shrinker.hpp"
#include "conformance/judge/streams/plot.hpp"
#include "conformance/story/words.hpp"

namespace hpackcheck::streams {
namespace {

using Kind = Failure::Kind;

constexpr std::size_t kMostShrinkings = 60;

constexpr std::uint64_t kHeaviestSecondLook = 8 * 1024;

// By the names of two leads: a fault of the first kind also shows as the second.
constexpr std::pair<std::string_view, std::string_view> kConsequences[] = {
    {"entry-too-large", "capacity-not-set"},
    {"wrap-around", "insert-count-invalid"},
    {"partial-capacity", "insert-count-invalid"},
    {"acknowledgment-unexpected", "increment-too-large"}};

// A failure that has been looked into. Several may prove to be one finding.
struct StreamLead {
  Reduction smallest;
  std::string origin;
  Features features;
  bool shrunk = false;
  std::uint64_t stories = 0;
  std::size_t second_looks = 0;

  const Failure& failure() const { return smallest.failure; }

  // The rule that is not enforced or not kept, or that the input breaks at a crash.
  const Diagnosis* rule() const {
    return failure().kind == Kind::rejects_valid || failure().kind == Kind::wrong_cause
               ? nullptr
               : diagnosis_of(failure().cause, failure().role);
  }

  // What spoils the reading of anything, so that it is chance which rule seems to be broken.
  std::optional<Feature> spoiler() const {
    const std::vector<Feature> all = shrunk ? features.all() : std::vector<Feature>();
    return all.empty() || all.front() > Feature::large_integer ? std::nullopt
                                                               : std::optional(all.front());
  }

  // A rule says more than any other feature. Null if there is neither.
  const Diagnosis* diagnosis() const {
    if (rule() != nullptr && !spoiler()) return rule();
    return shrunk && features.size() > 0 ? &diagnosis_of(features.all().front()) : nullptr;
  }

  std::string_view name() const {
    if (diagnosis() != nullptr) return diagnosis()->name;
    return shrunk ? "plain-field" : name_of(failure().kind);
  }
  std::string id() const {
    return fmt::format("{}-{}-{}", failure().evidence.format, word_for(failure().role), name());
  }

  // Whether the same mend is likely to cure the other.
  bool explains(const StreamLead& other) const {
    if (!shrunk || failure().role != other.failure().role) return false;
    for (const auto& [cause, symptom] : kConsequences) {
      if (name() == cause && other.name() == symptom) return true;
    }
    const bool is_alike = failure().signature() == other.failure().signature();
    // An encoder's stories have what it chose to write, so there the broken rule is the evidence.
    if (is_alike && !spoiler() && !failure().cause.empty() &&
        (other.shrunk || failure().role == Role::encoder))
      return true;
    if (!other.features.includes(features)) return false;
    // A rule that is not enforced harms no valid input, and what most stories have is no evidence.
    const bool is_lenient = rule() != nullptr && failure().kind != Kind::invalid_block;
    return is_alike || (!is_lenient && (features.size() == 0 || other.rule() == nullptr ||
                                        features.all().front() < Feature::static_index));
  }
};

std::string headline_of(const StreamLead& lead) {
  const Failure& failure = lead.failure();
  const Diagnosis* rule = diagnosis_of(failure.cause, failure.role);
  const std::string_view phrase =
      rule != nullptr && !rule->phrase.empty() ? rule->phrase : rule_broken_by(failure.cause);
  std::string headline = failure.headline();
  if (failure.kind == Kind::accepts_invalid) headline = "the decoder accepts invalid input";
  if (failure.kind == Kind::invalid_block) headline = "the encoder breaks a rule";
  if (failure.kind == Kind::wrong_fields && failure.role == Role::encoder)
    headline = "the encoder writes a section with other fields";
  if (phrase.empty()) return headline;
  return fmt::format("{}{} {}", headline, harm_rank(failure.kind) == 0 ? " where" : ":", phrase);
}

Finding finding_of(const StreamLead& lead) {
  Finding finding{.id = lead.id(),
                  .title = headline_of(lead),
                  .story = lead.smallest.story,
                  .failure = lead.failure(),
                  .shrunk = lead.shrunk,
                  .origins = {lead.origin}};
  finding.story.format = lead.failure().evidence.format;
  std::vector<Feature> features = lead.shrunk ? lead.features.all() : std::vector<Feature>();
  if (lead.diagnosis() != nullptr) finding.advice = lead.diagnosis()->advice;
  if (lead.rule() != nullptr) {
    std::erase_if(features,
                  [](Feature each) { return each > Feature::several_sections_on_a_stream; });
  } else if (!features.empty() && finding.failure.cause.empty()) {
    finding.failure.section = diagnosis_of(features.front()).section;
  }
  if (lead.failure().kind == Kind::nonsense)
    finding.advice = "Standard output is for answers alone, one line for each request.";
  for (std::size_t at = 0; at < std::min<std::size_t>(features.size(), 2); ++at) {
    if (at > 0 && features[at] >= Feature::continuation) break;
    finding.title +=
        fmt::format("{}{}", at == 0 ? ", given " : " and ", diagnosis_of(features[at]).phrase);
  }
  finding.story.section = finding.failure.section;
  finding.story.description = "T" + finding.title.substr(1);
  return finding;
}

class StreamTriage final : public Triage {
 public:
  StreamTriage(const Examinee& examinee, TriageOptions options)
      : examinee_(examinee), options_(std::move(options)) {}

  std::size_t add(const std::string& id, const Story& story, const Failure& failure) override {
    StreamLead lead{{story, failure}, id, features_of(failure, examinee_.format)};
    const auto [seen, is_new] = by_symptom_and_features_.try_emplace(
        {symptom_of(failure), failure.kind == Kind::hang ? 0 : lead.features.key()});
    if (is_new) seen->second = file(std::move(lead));
    ++leads_[seen->second].stories;
    return seen->second;
  }

  Findings conclude() override {
    std::vector<std::size_t> order(leads_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [this](std::size_t left, std::size_t right) {
      return merit_of(leads_[left]) < merit_of(leads_[right]);
    });
    // Each lead goes to the first before it that has its name, or that explains it.
    std::vector<std::size_t> roots(leads_.size());
    std::vector<std::size_t> shown;
    for (auto next = order.begin(); next != order.end(); ++next) {
      const StreamLead& lead = leads_[*next];
      const auto earlier = std::find_if(order.begin(), next, [&](std::size_t each) {
        return leads_[each].id() == lead.id() || leads_[each].explains(lead);
      });
      roots[*next] = earlier == next ? shown.emplace_back(*next) : roots[*earlier];
    }
    std::stable_sort(shown.begin(), shown.end(), [this](std::size_t left, std::size_t right) {
      return harm_rank(leads_[left].failure().kind) < harm_rank(leads_[right].failure().kind);
    });
    Findings findings;
    for (const std::size_t lead : shown) findings.all.push_back(finding_of(leads_[lead]));
    for (std::size_t lead = 0; lead < leads_.size(); ++lead) {
      const auto place = std::find(shown.begin(), shown.end(), roots[lead]) - shown.begin();
      Finding& finding = findings.all[findings.places.emplace_back(place)];
      finding.stories += leads_[lead].stories;
      const std::string symptom = headline_of(leads_[lead]);
      std::vector<std::string>& others = finding.other_symptoms;
      if (symptom != headline_of(leads_[roots[lead]]) &&
          std::find(others.begin(), others.end(), symptom) == others.end())
        others.push_back(symptom);
    }
    return findings;
  }

 private:
  // Causes before their consequences; then the fewest needs, the worst harm, the least to read.
  static std::tuple<bool, bool, bool, std::size_t, int, std::uint64_t> merit_of(
      const StreamLead& lead) {
    const bool may_follow =
        std::any_of(std::begin(kConsequences), std::end(kConsequences),
                    [&](const auto& each) { return each.second == lead.name(); });
    return {!lead.shrunk,         lead.spoiler().has_value(),     may_follow,
            lead.features.size(), harm_rank(lead.failure().kind), weight_of(lead.smallest.story)};
  }

  std::size_t file(StreamLead lead) {
    const Kind kind = lead.failure().kind;
    const auto like = std::find_if(leads_.begin(), leads_.end(), [&](const StreamLead& each) {
      return each.failure().signature() == lead.failure().signature() && each.explains(lead);
    });
    if (like != leads_.end()) {
      // The first few are shrunk all the same, and then ever fewer.
      const std::size_t look = ++like->second_looks;
      if (harm_rank(kind) == 0 || !std::has_single_bit(look) || !options_.has_spare_time() ||
          shrinkings_ >= kMostShrinkings / 2 ||
          weight_of(lead.failure().evidence) > kHeaviestSecondLook)
        return like - leads_.begin();
    }
    lead.smallest.story.cases.resize(lead.failure().case_index + 1);
    // A hang is too dear to be provoked again and again, and nonsense is the adapter's own.
    if (kind != Kind::hang && kind != Kind::nonsense && shrinkings_++ < kMostShrinkings)
      look_into(lead);
    leads_.push_back(std::move(lead));
    return leads_.size() - 1;
  }

  void look_into(StreamLead& lead) const {
    // What a decoder was given has the cuts, and the pseudo-headers that it wants.
    Story played = role_of(lead.smallest.story) == Role::decoder ? lead.failure().evidence
                                                                 : lead.smallest.story;
    if (options_.give_up() || !label(played, examinee_.format)) return;
    std::optional<Reduction> smallest = shrink(played, lead.failure(), examinee_, options_.give_up);
    if (!smallest) return;
    lead.smallest = std::move(*smallest);
    lead.features = features_of(lead.failure(), examinee_.format);
    lead.shrunk = true;
    // Feedback is mostly there to let an encoder go on, unless the failure is about it.
    if (lead.failure().role == Role::encoder && lead.rule() == nullptr &&
        lead.smallest.story.cases.back().step == Step::block) {
      for (const Feature feature : {Feature::cancellation, Feature::several_sections_on_a_stream,
                                    Feature::increment, Feature::acknowledgment})
        lead.features.remove(feature);
    }
    if (lead.features.has(Feature::partial_capacity) && !needs_partial_capacity(lead))
      lead.features.remove(Feature::partial_capacity);
  }

  // The shrinker has made the setting the largest capacity, if it could. A capacity that is lowered
  // later is mostly there to evict, and is the cause itself only if it must still be low when the
  // section comes. An encoder's capacity is its own choice.
  bool needs_partial_capacity(const StreamLead& lead) const {
    if (lead.failure().role == Role::encoder)
      return lead.features.has(Feature::eviction) && lead.failure().kind != Kind::wrong_feedback &&
             lead.rule() == nullptr;
    if (!lead.features.has(Feature::lowered_capacity)) return true;
    Plot plot = plot_of(lead.smallest.story, examinee_.format);
    std::size_t at = plot.moves.size() - 1;
    while (at > 0 && !plot.moves[at].is_section()) --at;
    plot.moves.insert(plot.moves.begin() + static_cast<std::ptrdiff_t>(at),
                      {.heading = {.wire = "", .step = Step::inserts},
                       .changes = {set_capacity(plot.heading.stream_settings.max_table_capacity)}});
    const std::optional<Story> raised = story_of(plot, examinee_.format);
    return raised && !failure_of(*raised, examinee_);
  }

  Examinee examinee_;
  TriageOptions options_;
  std::vector<StreamLead> leads_;
  std::map<std::pair<std::string, std::uint64_t>, std::size_t> by_symptom_and_features_;
  std::size_t shrinkings_ = 0;
};

}  // namespace

std::unique_ptr<Triage> make_stream_triage(const Examinee& examinee, TriageOptions options) {
  return std::make_unique<StreamTriage>(examinee, std::move(options));
}

}  // namespace hpackcheck::streams
