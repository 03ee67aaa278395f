#include "conformance/runner/differential.hpp"

#include <algorithm>
#include <array>

#include "conformance/generate/generator.hpp"
#include "conformance/generate/random.hpp"
#include "conformance/runner/differential_triage.hpp"
#include "conformance/runner/replay.hpp"

namespace hpackcheck {
namespace {

constexpr std::array kFlavours{Flavour::valid, Flavour::encoded, Flavour::nearly_valid,
                               Flavour::damaged, Flavour::lists};

// By the format's name, so that neither the other formats of a run nor their order matter.
std::uint64_t story_seed(std::uint64_t seed, const model::Format& format, std::uint64_t number) {
  for (const char letter : format.properties().name) {
    seed = Random(seed).next() ^ static_cast<unsigned char>(letter);
  }
  return Random(Random(seed).next() ^ number).next();
}

// As opposed to a setting, which only some stories need.
bool lacks_role(const Result& result) {
  const std::string& request = result.unsupported;
  return request.starts_with("new ") || request == "decode" || request == "encode";
}

class Tester {
 public:
  Tester(const DifferentialPlan& plan, const std::vector<Implementation*>& implementations)
      : plan_(plan), implementations_(implementations), clock_(plan.seconds) {
    for (std::size_t index = 0; index < implementations.size(); ++index) {
      for (const model::Format* format : plan.formats) {
        comparisons_.push_back({.implementation = index, .format = format});
        triages_.emplace_back(*format, *implementations[index], clock_);
      }
    }
  }

  std::vector<Comparison> run() {
    for (std::uint64_t number = 0; goes_on(number); ++number) {
      for (const model::Format* format : plan_.formats) {
        if (number == 0 || !clock_.is_up()) compare(*format, number);
      }
      if (plan_.after_round) plan_.after_round(comparisons_);
    }
    for (std::size_t index = 0; index < comparisons_.size(); ++index) {
      comparisons_[index].differences = triages_[index].differences();
    }
    return std::move(comparisons_);
  }

 private:
  bool goes_on(std::uint64_t number) const {
    if (number == plan_.stories || (number > 0 && clock_.is_up())) return false;
    return std::any_of(comparisons_.begin(), comparisons_.end(), [this](const Comparison& each) {
      return (each.decodes || each.encodes) && !is_lost(each);
    });
  }

  bool is_lost(const Comparison& comparison) const {
    return implementations_[comparison.implementation]->loss().has_value();
  }

  void compare(const model::Format& format, std::uint64_t number) {
    const Flavour flavour = kFlavours[number % kFlavours.size()];
    std::optional<Story> story;
    for (std::size_t index = 0; index < comparisons_.size(); ++index) {
      Comparison& comparison = comparisons_[index];
      bool& has_role = flavour == Flavour::lists ? comparison.encodes : comparison.decodes;
      if (comparison.format != &format || !has_role || is_lost(comparison)) continue;
      if (!story) story = generate_story(format, flavour, story_seed(plan_.seed, format, number));

      const Result result = replay(*story, format, *implementations_[comparison.implementation],
                                   {.every_cutting = false});
      if (result.failure) {
        ++comparison.failed;
        triages_[index].add(*story, number, *result.failure);
      } else if (result.verdict() == Result::Verdict::skipped) {
        ++comparison.skipped;
        has_role = !lacks_role(result) || is_lost(comparison);
      } else {
        ++comparison.passed;
        comparison.tally += result.tally;
      }
    }
  }

  const DifferentialPlan& plan_;
  const std::vector<Implementation*>& implementations_;
  RunClock clock_;
  std::vector<Comparison> comparisons_;
  std::vector<Triage> triages_;  // One for each comparison.
};

}  // namespace

std::vector<Comparison> run_differential(const DifferentialPlan& plan,
                                         const std::vector<Implementation*>& implementations) {
  return Tester(plan, implementations).run();
}

}  // namespace hpackcheck
