#include "conformance/diff/findings/triage.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "conformance/diff/shrink/draft.hpp"
#include "conformance/diff/streams/triage.hpp"
#include "conformance/judge/labeller.hpp"

namespace hpackcheck {
namespace {

using Kind = Failure::Kind;

// A subject may put anything in its error texts, and so have no end of symptoms.
constexpr std::size_t kMostShrinkings = 150;
constexpr std::uint64_t kHeaviestSecondLook = 64 * 1024;
constexpr std::uint64_t kHeaviestLook = 1024 * 1024;

// What the subject was given, with the model's expectations. Nothing if that would not be fair.
std::optional<Story> as_played(const Failure& failure, const model::Format& format) {
  Story story = failure.evidence;
  story.description.clear();
  for (Case& each : story.cases) {
    each.description.clear();
    if (failure.role == Role::encoder) each.wire.reset();
  }
  std::erase_if(story.cases, [](const Case& each) {
    return !each.wire && !each.headers && each.settings.empty() && !each.header_list_limit;
  });
  const bool asked_for_table = failure.kind == Kind::wrong_table || failure.kind == Kind::crash;
  const auto detail =
      asked_for_table ? Labeller::Detail::fields_and_state : Labeller::Detail::fields;
  if (story.cases.empty() || !relabel(story, format, detail)) return std::nullopt;
  return story;
}

Story up_to(Story story, const Failure& failure) {
  story.cases.resize(std::min(story.cases.size(), failure.case_index + 1));
  return story;
}

// After an encoder has written an integer wrongly, what a decoder makes of the rest is chance.
bool has_lost_its_place(const Failure& failure, Elements elements) {
  const bool is_garbled = failure.cause.starts_with("huffman-") ||
                          failure.cause.starts_with("integer-") ||
                          elements.has(Element::late_size_update);
  return failure.role == Role::encoder &&
         (elements.has(Element::truncation) || (is_garbled && elements.has(Element::continuation)));
}

// The shrinker prefers what is short, such as an empty value, whether or not the fault needs it. So
// each element is avoided in turn, and what the story had not before shrinking is not needed
// either.
Elements needed_by(Reduction plainest, Elements present, Elements before,
                   const Examinee& examinee) {
  for (const Element element :
       weight_of(plainest.story) > kHeaviestLook ? std::vector<Element>() : present.all()) {
    for (Story& avoided : avoiding(element, plainest.story, examinee.format)) {
      const std::optional<Failure> remaining = failure_of(avoided, examinee);
      if (!remaining || symptom_of(*remaining) != symptom_of(plainest.failure)) continue;
      plainest = {up_to(std::move(avoided), *remaining), *remaining};
      break;
    }
  }
  const Elements left = elements_of(plainest.story, plainest.failure, examinee.format);
  Elements needed;
  if (has_lost_its_place(plainest.failure, left)) {
    needed.add(Element::continuation);
    return needed;
  }
  for (const Element element : present.all()) {
    const bool is_by_chance = element == Element::empty_string && !before.has(element);
    // A look at the table is only how a fault is seen, and most stories have the last few.
    const bool says_little = element == Element::index_range || element >= Element::table;
    needed.add(element, left.has(element) && !is_by_chance && !(says_little && needed.key() != 0));
  }
  // Needing nothing would explain every other failure, so it must be so of the plainest story too.
  return needed.key() == 0 && !present.includes(left) ? left : needed;
}

// Of the leads of one finding, the one to show: a short story, the worst harm, the least to read.
auto merit_of(const Lead& lead, const model::Format& format) {
  const Story& story = lead.smallest.story;
  return std::tuple(
      !lead.needed,
      lead.needed && lead.needed->has(Element::earlier_connection) && story.earlier.empty(),
      story.cases.size() > 3, harm_rank(lead.smallest.failure.kind),
      shrinking::cost_of(shrinking::to_draft(story, format), format));
}

class BlockTriage final : public Triage {
 public:
  BlockTriage(const Examinee& examinee, TriageOptions options)
      : examinee_(examinee), options_(std::move(options)) {}

  std::size_t add(const std::string& id, const Story& story, const Failure& failure) override;
  Findings conclude() override;

 private:
  std::size_t file(const std::string& id, const Story& story, const Failure& failure);
  std::size_t investigate(const std::string& id, Story story, Failure failure);
  std::size_t keep_as_it_is(const std::string& id, const Story& story, const Failure& failure,
                            Elements present);
  std::optional<std::size_t> lead_that_may_explain(const Failure& failure, Elements present) const;
  Lead shrink_into_lead(const std::string& id, const Story& story, const Failure& failure);
  void confirm(Lead& lead);
  std::size_t root_of(std::size_t lead) const;

  Examinee examinee_;
  TriageOptions options_;
  std::vector<Lead> leads_;
  std::vector<Story> originals_;  // Of the leads, before shrinking.
  std::map<std::pair<std::string, std::uint64_t>, std::size_t> by_symptom_and_elements_;
  std::map<std::size_t, std::size_t> second_looks_;  // By lead.
  std::size_t shrinkings_ = 0;
  bool has_traced_leftovers_ = false;
};

std::size_t BlockTriage::add(const std::string& id, const Story& story, const Failure& failure) {
  const std::size_t lead = file(id, story, failure);
  ++leads_[lead].stories;
  return lead;
}

std::size_t BlockTriage::file(const std::string& id, const Story& story, const Failure& failure) {
  std::optional<Story> played = as_played(failure, examinee_.format);
  // A hang is too dear to be provoked again and again, and nonsense is the adapter's own.
  if (!played || failure.kind == Kind::nonsense) return keep_as_it_is(id, story, failure, {});
  const Elements present = elements_of(*played, failure, examinee_.format);
  const std::pair key(symptom_of(failure), failure.kind == Kind::hang ? 0 : present.key());
  if (const auto seen = by_symptom_and_elements_.find(key); seen != by_symptom_and_elements_.end())
    return seen->second;
  if (options_.give_up() || shrinkings_ >= kMostShrinkings || examinee_.subject.loss())
    return keep_as_it_is(id, story, failure, present);

  // A breakdown is taken on trust, since it costs a new process.
  const bool trusted =
      harm_rank(failure.kind) == 0 && played->cases.size() == failure.case_index + 1;
  if (std::optional<Failure> again = trusted ? failure : failure_of(*played, examinee_)) {
    return by_symptom_and_elements_[key] =
               investigate(id, up_to(std::move(*played), *again), std::move(*again));
  }
  // The story expects what the model does not, or the failure is not of this connection's making.
  if (examinee_.subject.traits().predictable || failure_of(story, examinee_))
    return keep_as_it_is(id, story, failure, {});
  Lead haunted{{*played, failure}, {id}, Elements()};
  haunted.needed->add(Element::earlier_connection);
  leads_.push_back(std::move(haunted));
  originals_.push_back(std::move(*played));
  return by_symptom_and_elements_[key] = leads_.size() - 1;
}

// If avoiding what a lead needs cures the story, it belongs there. If not, it goes on without that
// element, so that a common fault does not hide a rare one.
std::size_t BlockTriage::investigate(const std::string& id, Story story, Failure failure) {
  constexpr int kMostAvoidances = 8;
  for (int round = 0; round < kMostAvoidances; ++round) {
    const auto lead = lead_that_may_explain(failure, elements_of(story, failure, examinee_.format));
    if (!lead) break;
    const std::vector<Element> needed = leads_[*lead].needed->all();
    std::vector<Story> avoided;
    const bool is_light = weight_of(story) <= kHeaviestLook;
    if (!needed.empty() && is_light) avoided = avoiding(needed.front(), story, examinee_.format);
    if (avoided.empty()) {
      // The first few are shrunk all the same, and then ever fewer.
      const std::size_t look = ++second_looks_[*lead];
      const bool due = harm_rank(failure.kind) > 0 && (look <= 3 || std::has_single_bit(look));
      if (due && weight_of(story) <= kHeaviestSecondLook && options_.has_spare_time()) break;
      return *lead;
    }
    std::optional<Failure> remaining = failure_of(avoided.front(), examinee_);
    if (!remaining) return *lead;
    failure = std::move(*remaining);
    story = up_to(std::move(avoided.front()), failure);
  }
  leads_.push_back(shrink_into_lead(id, story, failure));
  originals_.push_back(std::move(story));
  return leads_.size() - 1;
}

std::optional<std::size_t> BlockTriage::lead_that_may_explain(const Failure& failure,
                                                              Elements present) const {
  const std::string symptom = symptom_of(failure);
  std::optional<std::size_t> most_telling;
  for (std::size_t at = 0; at < leads_.size(); ++at) {
    const Lead& lead = leads_[at];
    if (!lead.needed || !present.includes(*lead.needed)) continue;
    if (lead.first_symptom != symptom && symptom_of(lead.smallest.failure) != symptom) continue;
    if (!most_telling || lead.principal() < leads_[*most_telling].principal()) most_telling = at;
  }
  return most_telling;
}

Lead BlockTriage::shrink_into_lead(const std::string& id, const Story& story,
                                   const Failure& failure) {
  ++shrinkings_;
  Lead lead{reduce(story, failure, examinee_,
                   {.evidence = options_.evidence, .give_up = options_.give_up}),
            {id}};
  lead.first_symptom = symptom_of(failure);
  lead.present = elements_of(lead.smallest.story, lead.smallest.failure, examinee_.format);
  if (failure.kind == Kind::hang || (options_.give_up() && !lead.smallest.minimal)) return lead;

  lead.needed = needed_by(lead.smallest, lead.present,
                          elements_of(story, failure, examinee_.format), examinee_);
  return lead;
}

std::size_t BlockTriage::keep_as_it_is(const std::string& id, const Story& story,
                                       const Failure& failure, Elements present) {
  Lead lead{{up_to(story, failure), failure}, {id}, std::nullopt, present};
  for (std::size_t at = 0; at < leads_.size(); ++at) {
    if (leads_[at].explains(lead) || leads_[at].id() == lead.id()) return at;
  }
  leads_.push_back(std::move(lead));
  originals_.emplace_back();
  return leads_.size() - 1;
}

// A finding's story must fail in a new process, as it will have to for whoever tries it.
void BlockTriage::confirm(Lead& lead) {
  if (!lead.needed || !examinee_.subject.traits().has_own_process || options_.give_up()) return;
  const bool haunted = lead.needed->has(Element::earlier_connection);
  if (!haunted) examinee_.subject.rest();
  if ((!haunted && failure_of(lead.smallest.story, examinee_)) || examinee_.subject.loss()) return;
  lead.needed = Elements();
  lead.needed->add(Element::earlier_connection);
  lead.smallest.failure.note = "A new process passes this story, so the failure comes and goes.";
  if (has_traced_leftovers_ || !options_.history) return;
  const Story& original = originals_[static_cast<std::size_t>(&lead - leads_.data())];
  if (auto haunting = trace_leftovers(original, options_.history(lead.origins.back()), examinee_,
                                      options_.give_up)) {
    has_traced_leftovers_ = true;
    lead.smallest = std::move(haunting->reduction);
    lead.smallest.failure.note = "It fails only after the earlier connection, in the same process.";
    std::erase(haunting->ids, lead.origins.back());
    lead.origins.insert(lead.origins.begin(), haunting->ids.begin(), haunting->ids.end());
  }
}

std::size_t BlockTriage::root_of(std::size_t lead) const {
  for (std::size_t at = 0; at < leads_.size(); ++at) {
    if (leads_[at].explains(leads_[lead])) return root_of(at);
  }
  return lead;
}

BlockTriage::Findings BlockTriage::conclude() {
  // Leads of one name are one finding, so only the best of each needs confirming, unless it fails
  // to.
  std::vector<std::size_t> order(leads_.size());
  std::iota(order.begin(), order.end(), 0);
  std::map<std::string, std::size_t> best;
  std::vector<bool> confirmed(leads_.size());
  for (bool settled = false; !settled;) {
    std::stable_sort(order.begin(), order.end(), [this](std::size_t left, std::size_t right) {
      return merit_of(leads_[left], examinee_.format) < merit_of(leads_[right], examinee_.format);
    });
    best.clear();
    for (const std::size_t lead : order) {
      if (root_of(lead) == lead) best.emplace(leads_[lead].id(), lead);
    }
    settled = true;
    for (const auto& [id, lead] : best) {
      if (confirmed[lead]) continue;
      confirmed[lead] = true;
      confirm(leads_[lead]);
      settled &= leads_[lead].id() == id;
    }
  }

  std::vector<std::size_t> shown;
  shown.reserve(best.size());
  for (const auto& [id, lead] : best) shown.push_back(lead);
  std::stable_sort(shown.begin(), shown.end(), [this](std::size_t left, std::size_t right) {
    return harm_rank(leads_[left].smallest.failure.kind) <
           harm_rank(leads_[right].smallest.failure.kind);
  });
  Findings findings;
  for (const std::size_t lead : shown)
    findings.all.push_back(finding_of(leads_[lead], examinee_.format));
  for (std::size_t lead = 0; lead < leads_.size(); ++lead) {
    const auto place =
        std::find(shown.begin(), shown.end(), best.at(leads_[root_of(lead)].id())) - shown.begin();
    Finding& finding = findings.all[findings.places.emplace_back(place)];
    finding.stories += leads_[lead].stories;
    const std::string symptom = headline_of(leads_[lead].smallest.failure);
    std::vector<std::string>& others = finding.other_symptoms;
    if (symptom != headline_of(finding.failure) &&
        std::find(others.begin(), others.end(), symptom) == others.end())
      others.push_back(symptom);
  }
  return findings;
}

}  // namespace

std::unique_ptr<Triage> make_triage(const Examinee& examinee, TriageOptions options) {
  if (examinee.format.properties().streams)
    return streams::make_stream_triage(examinee, std::move(options));
  return std::make_unique<BlockTriage>(examinee, std::move(options));
}

}  // namespace hpackcheck
