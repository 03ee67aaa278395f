#include "conformance/diff/differential.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "conformance/diff/findings/triage.hpp"
#include "conformance/diff/generate/generator.hpp"
#include "conformance/judge/replay.hpp"
#include "conformance/subject/team.hpp"
#include "conformance/support/clock.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/random.hpp"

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
  Tester(const DifferentialPlan& plan, const std::vector<Subject*>& subjects)
      : plan_(plan), subjects_(subjects), team_(subjects, plan.jobs) {
    for (std::size_t index = 0; index < subjects.size(); ++index) {
      for (const model::Format* format : plan.formats) {
        Comparison& added = comparisons_.emplace_back(Comparison{index, format});
        if (!subjects[index]->traits().predictable || format == plan.formats.front())
          added.profile = measure_profile(*subjects[index], *format);
      }
    }
    for (const Comparison& each : comparisons_) {
      triages_.push_back(make_triage({*subjects[each.subject], *each.format, each.profile},
                                     triage_options(*each.format)));
    }
    stopwatch_ = {};
  }

  std::vector<Comparison> run() {
    for (std::uint64_t first = 0; goes_on(first); first += kRoundsInTask) {
      team_.submit([this, first](std::size_t worker) {
        return [this, trials = play_rounds(first, worker)] {
          for (const Played& each : trials) account_for(each);
          if (plan_.on_progress) plan_.on_progress(comparisons_);
        };
      });
    }
    team_.finish_all();
    for (std::size_t index = 0; index < comparisons_.size(); ++index) {
      comparisons_[index].findings = triages_[index]->conclude().all;
    }
    return std::move(comparisons_);
  }

 private:
  static constexpr std::uint64_t kRoundsInTask = 10;

  struct Played {
    std::size_t comparison;
    std::uint64_t number;
    Result result;
  };

  bool is_up() const {
    return interrupted() || (plan_.seconds && stopwatch_.seconds() >= *plan_.seconds);
  }

  TriageOptions triage_options(const model::Format& format) {
    constexpr std::uint64_t kRemembered = 64;
    // A difference that is found at the last moment still deserves some shrinking.
    const auto is_overrun = [this] {
      return interrupted(2) ||
             (plan_.seconds &&
              stopwatch_.seconds() >= *plan_.seconds + std::clamp(*plan_.seconds / 4, 1.0, 3.0));
    };
    const auto history = [this, &format](const std::string& id) {
      const std::uint64_t last = std::stoull(id);
      std::vector<NamedStory> stories;
      for (std::uint64_t number = last - std::min(last, std::uint64_t{kRemembered}); number <= last;
           ++number) {
        stories.push_back({std::to_string(number), story_number(format, number)});
      }
      return stories;
    };
    return {.give_up = is_overrun,
            .has_spare_time =
                [this] { return !plan_.seconds || on_triage_ <= stopwatch_.seconds() / 4; },
            .history = history};
  }

  Story story_number(const model::Format& format, std::uint64_t number) const {
    return generate_story(format, kFlavours[number % kFlavours.size()],
                          story_seed(plan_.seed, format, number));
  }

  bool goes_on(std::uint64_t number) const {
    if (number >= plan_.stories.value_or(number + 1) || (number > 0 && is_up())) return false;
    return std::any_of(comparisons_.begin(), comparisons_.end(), [this](const Comparison& each) {
      return (each.decodes || each.encodes) && !subjects_[each.subject]->loss();
    });
  }

  static Role role_in(std::uint64_t number) {
    return kFlavours[number % kFlavours.size()] == Flavour::lists ? Role::encoder : Role::decoder;
  }

  // One story of each format is a round. This reads only what no longer changes.
  std::vector<Played> play_rounds(std::uint64_t first, std::size_t worker) {
    std::vector<Played> played;
    const std::uint64_t end =
        std::min(first + kRoundsInTask, plan_.stories.value_or(first + kRoundsInTask));
    for (std::uint64_t number = first; number < end && (number == 0 || !is_up()); ++number) {
      std::map<const model::Format*, Story> stories;
      for (std::size_t index = 0; index < comparisons_.size(); ++index) {
        const Comparison& each = comparisons_[index];
        const Choices& choices = each.profile.of(role_in(number));
        // One story shows what is unsupported, or always breaks down, as well as many.
        if ((!choices.supported || choices.broken) && number >= kFlavours.size()) continue;
        if (!stories.contains(each.format))
          stories[each.format] = story_number(*each.format, number);
        played.push_back({index, number,
                          replay(stories[each.format],
                                 {team_.instance(worker, each.subject), *each.format, each.profile},
                                 {.every_cutting = false})});
      }
    }
    return played;
  }

  void account_for(const Played& played) {
    Comparison& comparison = comparisons_[played.comparison];
    const Result& result = played.result;
    const Role role = role_in(played.number);
    bool& has_role = role == Role::encoder ? comparison.encodes : comparison.decodes;
    if (!has_role) return;
    if (result.failure) {
      ++comparison.failed;
      const Stopwatch stopwatch;
      triages_[played.comparison]->add(std::to_string(played.number),
                                       story_number(*comparison.format, played.number),
                                       *result.failure);
      on_triage_ += stopwatch.seconds();
      has_role = !comparison.profile.of(role).broken;
    } else if (result.verdict() == Result::Verdict::skipped) {
      ++comparison.skipped;
      has_role = !lacks_role(result) || subjects_[comparison.subject]->loss() || interrupted();
    } else {
      ++comparison.passed;
      comparison.tally += result.tally;
    }
  }

  const DifferentialPlan& plan_;
  const std::vector<Subject*>& subjects_;
  Stopwatch stopwatch_;
  double on_triage_ = 0;
  std::vector<Comparison> comparisons_;
  std::vector<std::unique_ptr<Triage>> triages_;  // One for each comparison.
  Team team_;
};

}  // namespace

std::vector<Comparison> run_differential(const DifferentialPlan& plan,
                                         const std::vector<Subject*>& subjects) {
  return Tester(plan, subjects).run();
}

}  // namespace hpackcheck
