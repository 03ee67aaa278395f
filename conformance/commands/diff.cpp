#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "conformance/commands/commands.hpp"
#include "conformance/commands/output.hpp"
#include "conformance/commands/subjects.hpp"
#include "conformance/implementation/signals.hpp"
#include "conformance/runner/differential.hpp"
#include "conformance/runner/differential_clock.hpp"
#include "conformance/runner/suite.hpp"
#include "conformance/story/files.hpp"
#include "conformance/story/input_error.hpp"
#include "conformance/story/text.hpp"
#include "conformance/story/writer.hpp"

namespace hpackcheck {
namespace {

constexpr double kDefaultSeconds = 10;

struct Counts {
  std::uint64_t stories = 0;
  std::uint64_t blocks = 0;  // With those that an encoder wrote.
  std::uint64_t failed = 0;
  std::uint64_t skipped = 0;
  std::uint64_t differences = 0;

  void add(const Comparison& comparison) {
    stories += comparison.passed + comparison.failed;
    blocks += comparison.tally.blocks + comparison.tally.lists;
    failed += comparison.failed;
    skipped += comparison.skipped;
    differences += comparison.differences.size();
  }
  std::string show_volume() const {
    return counted(stories, "story", "stories") + ", " + counted(blocks, "block", "blocks");
  }
  std::string show() const {
    std::string text = show_volume() + ", " + counted(differences, "difference", "differences");
    if (failed > 0) text += " in " + counted(failed, "story", "stories");
    if (skipped > 0) text += "; " + counted(skipped, "story", "stories") + " skipped";
    return text;
  }
};

Counts count_all(const std::vector<Comparison>& comparisons) {
  Counts counts;
  for (const Comparison& comparison : comparisons) counts.add(comparison);
  return counts;
}

// All that depends on the time goes to standard error, so that standard output is reproducible.
class Progress {
 public:
  void update(const std::vector<Comparison>& comparisons) {
    constexpr double kInterval = 0.2;
    if (!terminal_ || clock_.elapsed() < shown_at_ + kInterval) return;
    shown_at_ = clock_.elapsed();
    const Counts counts = count_all(comparisons);
    fmt::print(stderr, "{}{:.0f} s: {}, {} failed", kClearLine, shown_at_, counts.show_volume(),
               counted(counts.failed, "story", "stories"));
  }

  // Returns the line that gives the speed.
  std::string finish(const Counts& counts) const {
    if (terminal_) fmt::print(stderr, "{}", kClearLine);
    const double seconds = clock_.elapsed();
    const auto rate = static_cast<std::uint64_t>(static_cast<double>(counts.blocks) / seconds);
    return fmt::format("{:.1f} s, {} a second\n", seconds, counted(rate, "block", "blocks"));
  }

 private:
  static constexpr std::string_view kClearLine = "\r\x1b[K";

  bool terminal_ = isatty(STDERR_FILENO) != 0;
  RunClock clock_;
  double shown_at_ = 0;
};

DifferentialPlan plan_for(const DiffOptions& options) {
  DifferentialPlan plan{model::formats(), options.seed, options.stories, options.seconds};
  if (!options.format.empty()) plan.formats = {&format_named(options.format)};
  if (!plan.stories && !plan.seconds) plan.seconds = kDefaultSeconds;
  if (plan.stories == 0U) throw InputError("--stories must be at least 1");
  return plan;
}

// Before the run, so that a wrong path does not lose what it finds.
void make_folder(const std::string& path) {
  if (path == "-") throw InputError("--out takes a folder, which standard output is not");
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (!error && access(path.c_str(), W_OK | X_OK) != 0) error = {errno, std::generic_category()};
  if (error) throw InputError(fmt::format("--out {}: {}", escaped(path), error.message()));
}

// An implementation's name is its own choice, so only its letters and digits reach a path.
std::string file_prefix(const Run& run, std::size_t implementation) {
  if (run.implementations.size() == 1) return "";
  std::string name = run.implementations[implementation].name.substr(0, 32);
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '-');
  return fmt::format("{}-{}-", implementation + 1, name);
}

// Saves the story, if there is a folder for it.
Record record_of(const Difference& difference, const Comparison& comparison, const Run& run,
                 const DiffOptions& options) {
  Record record{.id = file_prefix(run, comparison.implementation) + difference.name,
                .format = comparison.format->properties().name,
                .section = difference.story.section,
                .description = difference.story.description,
                .implementation = comparison.implementation,
                .result = {.failure = difference.failure},
                .stories = difference.count};
  const std::string& flag = run.implementations[comparison.implementation].flag;
  const std::string subject = flag.empty() ? "" : " " + flag;
  if (options.out.empty()) {
    record.rerun = fmt::format("{} diff{} --format {} --seed {} --stories {} --out differences",
                               program_name(), subject, record.format, options.seed,
                               difference.story_number + 1);
    return record;
  }
  record.id = (std::filesystem::path(options.out) / (record.id + ".json")).string();
  write_file(record.id, write_story(difference.story));
  record.rerun = fmt::format("{} check{}{} {}", program_name(), subject,
                             record.id.starts_with('-') ? " --" : "", shell_quoted(record.id));
  return record;
}

std::string show_comparison(const Comparison& comparison) {
  Counts counts;
  counts.add(comparison);
  std::string text = counts.show();
  if (!comparison.decodes) text += "; no decoder";
  if (!comparison.encodes) text += "; no encoder";
  if (!comparison.decodes && !comparison.encodes) text = "not supported";
  return fmt::format("  {:<17} {}\n", comparison.format->properties().name, text);
}

std::string show_implementation(const Run& run, std::size_t index,
                                const std::vector<Comparison>& comparisons,
                                const TerminalStyle& style) {
  const std::string name = abridged(run.implementations[index].name);
  std::string text;
  if (run.implementations.size() > 1)
    text = fmt::format("{}== {} ==\n", index > 0 ? "\n" : "", name);
  for (const Record& record : run.records) {
    if (record.implementation != index) continue;
    text += show_failure(record, style, counted(record.stories, "story", "stories")) + "\n";
  }
  Counts total;
  for (const Comparison& comparison : comparisons) {
    if (comparison.implementation != index) continue;
    text += show_comparison(comparison);
    total.add(comparison);
  }
  return text + fmt::format("{}: {}\n", name, total.show());
}

}  // namespace

int diff_command(const DiffOptions& options) {
  const Console console(options.reports);
  DifferentialPlan plan = plan_for(options);
  if (!options.out.empty()) make_folder(options.out);
  const auto subjects = start_subjects(options.subjects);
  Run run;
  std::vector<Implementation*> implementations;
  for (const auto& subject : subjects) {
    implementations.push_back(subject.get());
    run.implementations.push_back(subject->traits());
  }

  Progress progress;
  plan.after_round = [&progress](const auto& so_far) { progress.update(so_far); };
  defer_interruption();
  const std::vector<Comparison> comparisons = run_differential(plan, implementations);
  const Counts counts = count_all(comparisons);
  const std::string speed = progress.finish(counts);

  for (const Comparison& comparison : comparisons) {
    run.unrecorded.push_back(
        {comparison.implementation, comparison.passed, comparison.skipped, comparison.tally});
    for (const Difference& difference : comparison.differences) {
      run.records.push_back(record_of(difference, comparison, run, options));
    }
  }
  for (std::size_t index = 0; index < subjects.size(); ++index) {
    console.print(show_implementation(run, index, comparisons, console.style(false)));
  }
  write_reports(run, options.reports);
  end_if_interrupted();
  if (!all_lasted(subjects)) return kExitUnusable;
  if (counts.stories == 0) throw InputError("nothing ran: all was skipped");
  fmt::print(stderr, "{}", speed);
  return counts.failed > 0 ? kExitFailed : kExitHeld;
}

}  // namespace hpackcheck
