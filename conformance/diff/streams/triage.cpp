#include "conformance/diff/streams/triage.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "conformance/diff/streams/edits.hpp"
#include "conformance/diff/streams/lead.hpp"
#include "conformance/diff/streams/shrinker.hpp"
#include "conformance/judge/streams/plot.hpp"

namespace hpackcheck::streams {
namespace {

using Kind = Failure::Kind;

constexpr std::size_t kMostShrinkings = 60;

constexpr std::uint64_t kHeaviestSecondLook = 8 * 1024;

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
    return {!lead.shrunk,         lead.spoiler().has_value(),     lead.may_be_a_consequence(),
            lead.features.size(), harm_rank(lead.failure().kind), weight_of(lead.smallest.story)};
  }

  std::size_t file(StreamLead lead) {
    const Kind kind = lead.failure().kind;
    const auto like = std::find_if(leads_.begin(), leads_.end(), [&](const StreamLead& each) {
      return (each.is_about_cuts() || each.failure().signature() == lead.failure().signature()) &&
             each.explains(lead);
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
    if (!smallest) {
      if (!examinee_.subject.traits().predictable && !failure_of(lead.smallest.story, examinee_))
        lead.smallest.failure.note =
            "A second try passes, so it may need what an earlier connection leaves behind.";
      return;
    }
    lead.smallest = std::move(*smallest);
    lead.features = features_of(lead.failure(), examinee_.format);
    lead.shrunk = true;
    lead.failure().role == Role::encoder ? drop_what_an_encoder_chose(lead)
                                         : probe_capacities(lead);
  }

  // Feedback is mostly there to let an encoder go on, and its capacity is its own choice.
  static void drop_what_an_encoder_chose(StreamLead& lead) {
    Features& features = lead.features;
    const bool is_garbled =
        lead.rule() == nullptr && lead.smallest.story.cases.back().step == Step::block;
    if (!is_garbled || !features.has(Feature::eviction)) features.remove(Feature::partial_capacity);
    if (!is_garbled) return;
    if (features.has(Feature::wrap_around)) features.remove(Feature::own_source_evicted);
    for (const Feature feature : {Feature::cancellation, Feature::several_sections_on_a_stream,
                                  Feature::increment, Feature::acknowledgment})
      features.remove(feature);
  }

  // A small table is mostly there to cause an eviction, so two variants show what else it does.
  void probe_capacities(StreamLead& lead) const {
    Features& features = lead.features;
    const Plot plot = plot_of(lead.smallest.story, examinee_.format);
    const std::uint64_t setting = plot.heading.stream_settings.max_table_capacity;
    const auto cures = [&](const Plot& other) {
      const std::optional<Story> story = story_of(other, examinee_.format);
      return story && !failure_of(*story, examinee_);
    };
    if (features.has(Feature::partial_capacity) &&
        !cures(at_full_capacity(plot, features.has(Feature::lowered_capacity))))
      features.remove(Feature::partial_capacity);
    if (lead.rule() != nullptr || features.has(Feature::partial_capacity) ||
        setting < kFieldOverhead || setting >= 4096)
      return;
    Plot wider = plot;
    wider.heading.stream_settings.max_table_capacity = 4096;
    features.remove(Feature::wrap_around);
    features.add(Feature::wrap_around, cures(wider));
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
