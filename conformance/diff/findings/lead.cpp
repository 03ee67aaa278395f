#include "conformance/diff/findings/lead.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "conformance/story/words.hpp"

namespace hpackcheck {
namespace {

// The broken rule says most. Otherwise the two most telling elements do.
std::string title_of(const Lead& lead) {
  Failure failure = lead.smallest.failure;
  // A breakdown names no rule, though its block may break one.
  if (lead.needed && harm_rank(failure.kind) == 0)
    failure.cause = lead.smallest.story.cases.back().error;
  std::string title = headline_of(failure);
  std::size_t phrases = 0;
  for (const Element element : lead.needed.value_or(Elements()).all()) {
    const std::string_view phrase = wording_of(element).phrase;
    if (phrase.empty() || phrases == 2 || (phrases == 1 && element >= Element::several_entries))
      break;
    const bool is_implied = element == Element::resize && lead.needed->has(Element::capacity);
    if (is_implied || (element == Element::particular_text && phrases > 0)) continue;
    title += fmt::format("{}{}", phrases++ == 0 ? ", given " : " and ", phrase);
  }
  return title;
}

}  // namespace

std::optional<Element> Lead::principal() const {
  const std::vector<Element> all = needed ? needed->all() : std::vector<Element>();
  return all.empty() ? std::nullopt : std::optional(all.front());
}

std::string Lead::id() const {
  const Failure& failure = smallest.failure;
  std::string name(name_of(failure.kind));
  if (needed) name = principal() ? wording_of(*principal()).name : "plain-field";
  if (!needed && harm_rank(failure.kind) > 0) name += "-" + failure.section.substr(0, 40);
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0 && c != '.'; },
      '-');
  return fmt::format("{}-{}-{}", failure.evidence.format, word_for(failure.role), name);
}

bool Lead::explains(const Lead& other) const {
  const Failure& failure = smallest.failure;
  if (!needed || failure.role != other.smallest.failure.role) return false;
  const bool alike = symptom_of(failure) == symptom_of(other.smallest.failure);
  if (!other.needed) return alike && other.present.includes(*needed);
  // A size that is signalled wrongly shows later as a wrong table.
  if (principal() == Element::owed_size_update && needed->has(Element::several_settings) &&
      other.principal() == Element::several_settings)
    return true;
  // The other's text may be another, which only serves to set up its fault.
  if (principal() == Element::particular_text && other.principal() < Element::high_octets)
    return false;
  // What most stories have is no evidence.
  return principal() < Element::empty_list && other.needed->includes(*needed) &&
         !needed->includes(*other.needed);
}

int harm_rank(Failure::Kind kind) {
  using enum Failure::Kind;
  if (kind == crash || kind == hang || kind == nonsense) return 0;
  if (kind == rejects_valid) return 2;
  return kind == accepts_invalid || kind == wrong_cause ? 3 : 1;
}

std::string headline_of(const Failure& failure) {
  const std::string_view rule = rule_broken_by(failure.cause);
  if (rule.empty()) return failure.headline();
  const bool is_about_block = failure.kind == Failure::Kind::accepts_invalid ||
                              failure.kind == Failure::Kind::invalid_block;
  return fmt::format("{}{} {}", failure.headline(), is_about_block ? ":" : " where", rule);
}

Finding finding_of(const Lead& lead, const model::Format& format) {
  Finding finding{.id = lead.id(),
                  .title = title_of(lead),
                  .story = lead.smallest.story,
                  .failure = lead.smallest.failure,
                  .shrunk = lead.needed.has_value(),
                  .origins = lead.origins};
  finding.story.format = format.properties().name;
  if (finding.failure.kind == Failure::Kind::nonsense && finding.failure.frames.empty()) {
    finding.advice = "Standard output is for answers alone, one line for each request.";
  }
  if (!lead.needed) return finding;
  const std::optional<Element> principal = lead.principal();
  const model::Sections& sections = format.properties().sections;
  if (principal) finding.advice = wording_of(*principal).advice;
  if (rule_broken_by(finding.failure.cause).empty()) {
    finding.failure.section = principal ? sections.*wording_of(*principal).section : sections.block;
  }
  finding.story.section = finding.failure.section;
  finding.story.description = finding.title;
  finding.story.description.front() = 'T';
  return finding;
}

}  // namespace hpackcheck
