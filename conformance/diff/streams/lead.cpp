#include "conformance/diff/streams/lead.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conformance/diff/findings/lead.hpp"
#include "conformance/story/words.hpp"

namespace hpackcheck::streams {
namespace {

using Kind = Failure::Kind;

// By the names of two leads: a fault of the first kind also shows as the second.
constexpr std::pair<std::string_view, std::string_view> kConsequences[] = {
    {"entry-too-large", "capacity-not-set"},
    {"wrap-around", "insert-count-invalid"},
    {"partial-capacity", "insert-count-invalid"},
    {"acknowledgment-unexpected", "increment-too-large"}};

}  // namespace

const Diagnosis* StreamLead::rule() const {
  return failure().kind == Kind::rejects_valid || failure().kind == Kind::wrong_cause
             ? nullptr
             : diagnosis_of(failure().cause, failure().role);
}

std::optional<Feature> StreamLead::spoiler() const {
  const std::vector<Feature> all = shrunk ? features.all() : std::vector<Feature>();
  return all.empty() || all.front() > Feature::large_integer ? std::nullopt
                                                             : std::optional(all.front());
}

bool StreamLead::is_about_cuts() const {
  return spoiler() >= Feature::cut_instruction && spoiler() <= Feature::cut_feedback;
}

const Diagnosis* StreamLead::diagnosis() const {
  if (rule() != nullptr && !spoiler()) return rule();
  return shrunk && features.size() > 0 ? &diagnosis_of(features.all().front()) : nullptr;
}

std::string_view StreamLead::name() const {
  if (diagnosis() != nullptr) return diagnosis()->name;
  return shrunk ? "plain-field" : name_of(failure().kind);
}

std::string StreamLead::id() const {
  return fmt::format("{}-{}-{}", failure().evidence.format, word_for(failure().role), name());
}

bool StreamLead::explains(const StreamLead& other) const {
  if (!shrunk || failure().role != other.failure().role) return false;
  for (const auto& [cause, symptom] : kConsequences) {
    if (name() == cause && other.name() == symptom) return true;
  }
  // A story has cuts only if it passes without them.
  if (is_about_cuts() && other.features.has(*spoiler())) return true;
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

bool StreamLead::may_be_a_consequence() const {
  return std::any_of(std::begin(kConsequences), std::end(kConsequences),
                     [this](const auto& each) { return each.second == name(); });
}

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

}  // namespace hpackcheck::streams
