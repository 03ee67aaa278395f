#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "conformance/cli/command.hpp"
#include "conformance/cli/output.hpp"
#include "conformance/cli/progress.hpp"
#include "conformance/cli/subjects.hpp"
#include "conformance/diff/differential.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

struct DiffOptions {
  std::string format;
  Subjects subjects;
  Jobs jobs;
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> stories;
  std::optional<double> seconds;
  std::string out;
  ReportPaths reports;

  void declare(Arguments& arguments) {
    arguments.format(format, "The format (default: all that are supported, in turn)");
    subjects.declare(arguments);
    subjects.peers.declare(arguments);
    jobs.declare(arguments);
    arguments.number<std::uint64_t>("--seed", seed, "Seed of the stories (default: 1)");
    arguments.number<std::uint64_t>("--stories", stories,
                                    "Stop after this many stories of each format");
    arguments.seconds("--seconds", seconds,
                      "Stop after this long (default: 10, unless --stories is given)");
    arguments.text("--out", "DIR", out, "Save each shrunk story there");
    reports.declare(arguments);
  }
};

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
    differences += comparison.findings.size();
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

DifferentialPlan plan_for(const DiffOptions& options) {
  DifferentialPlan plan{model::all_formats(), options.seed, options.stories, options.seconds,
                        options.jobs.count()};
  if (!options.format.empty() || options.subjects.are_all_peers())
    plan.formats = {&format_named(options.format)};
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
void add_finding(const Finding& found, const Comparison& comparison, const DiffOptions& options,
                 Run& run) {
  Reported finding{found, comparison.subject};
  const std::uint64_t number = std::stoull(found.origins.back());
  const std::string& flag = run.implementations[comparison.subject].flag;
  const std::string subject = flag.empty() ? "" : " " + flag;
  std::string name = file_prefix(run, comparison.subject) + found.id;
  if (options.out.empty()) {
    finding.origin = fmt::format("generated story {}", number + 1);
    finding.rerun =
        fmt::format("{} diff{} --format {} --seed {} --stories {} --jobs 1 --out differences",
                    program_name(), subject, found.story.format, options.seed, number + 1);
  } else {
    finding.origin = name = (std::filesystem::path(options.out) / (name + ".json")).string();
    write_output(name, FileKind::story, write_story(found.story));
    finding.rerun = fmt::format("{} check{}{} {}", program_name(), subject,
                                name.starts_with('-') ? " --" : "", shell_quoted(name));
  }
  run.records.push_back({.id = name,
                         .format = found.story.format,
                         .section = found.story.section,
                         .description = found.story.description,
                         .implementation = comparison.subject,
                         .result = {.failure = found.failure},
                         .rerun = finding.rerun,
                         .stories = found.stories,
                         .finding = run.findings.size()});
  run.findings.push_back(std::move(finding));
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
  std::string text = show_findings(run, index, style);
  Counts total;
  for (const Comparison& comparison : comparisons) {
    if (comparison.subject != index) continue;
    text += show_comparison(comparison);
    total.add(comparison);
  }
  return text + fmt::format("{}: {}\n", name, total.show());
}

int run_diff(const DiffOptions& options) {
  const Console console(options.reports);
  DifferentialPlan plan = plan_for(options);
  if (!options.out.empty()) make_folder(options.out);
  const auto subjects = start_subjects(options.subjects);

  // All that depends on the time goes to standard error, so that standard output is reproducible.
  Progress progress;
  plan.on_progress = [&progress](const std::vector<Comparison>& so_far) {
    progress.show([&] {
      const Counts counts = count_all(so_far);
      return fmt::format("{}, {} failed", counts.show_volume(),
                         counted(counts.failed, "story", "stories"));
    });
  };
  defer_interruption();
  const std::vector<Comparison> comparisons = run_differential(plan, pointers_to(subjects));
  const Counts counts = count_all(comparisons);
  const double seconds = progress.seconds();
  progress.clear();

  Run run{.interrupted = interrupted()};
  for (const auto& subject : subjects) run.implementations.push_back({subject->traits()});
  for (const Comparison& comparison : comparisons) {
    std::optional<Profile>& profile = run.implementations[comparison.subject].profile;
    if (!profile && (comparison.decodes || comparison.encodes)) profile = comparison.profile;
    run.unrecorded.push_back(
        {comparison.subject, comparison.passed, comparison.skipped, comparison.tally});
    for (const Finding& finding : comparison.findings)
      add_finding(finding, comparison, options, run);
  }
  for (std::size_t index = 0; index < subjects.size(); ++index) {
    console.print(show_implementation(run, index, comparisons, console.style(false)));
  }
  write_reports(run, options.reports);
  end_if_interrupted();
  if (!all_lasted(subjects) && !has_killed_a_server(run)) return kExitUnusable;
  if (counts.stories == 0) throw InputError("nothing ran: all was skipped");
  const auto rate = static_cast<std::uint64_t>(static_cast<double>(counts.blocks) / seconds);
  fmt::print(stderr, "{:.1f} s, {} a second\n", seconds, counted(rate, "block", "blocks"));
  return counts.failed > 0 ? kExitFailed : kExitHeld;
}

}  // namespace

Command diff_command() {
  return Command{"diff",
                 "Compare with the model on generated stories, and shrink each difference",
                 {"hpackcheck diff --format rfc7541 --seed 7 --stories 1000",
                  "hpackcheck diff --impl ./adapter --seconds 60 --out differences"}}
      .running(run_diff);
}

}  // namespace hpackcheck
