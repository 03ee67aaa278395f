#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "conformance/commands/commands.hpp"
#include "conformance/commands/output.hpp"
#include "conformance/commands/story_folder.hpp"
#include "conformance/commands/subjects.hpp"
#include "conformance/report/known_failures.hpp"
#include "conformance/runner/replay.hpp"
#include "conformance/runner/selection.hpp"
#include "conformance/runner/suite.hpp"
#include "conformance/story/files.hpp"
#include "conformance/story/input_error.hpp"
#include "conformance/story/text.hpp"

namespace hpackcheck {
namespace {

// Visits the chosen stories one at a time. Returns false if a file could not be read.
bool for_each_chosen_story(const CheckOptions& options, Coverage& coverage,
                           const StoryVisitor& visit) {
  const model::Format& named = format_named(options.format);
  Selection selection(options.run, options.skip);
  const auto admits = [&](const std::string& id) {
    if (selection.admits(id)) return true;
    coverage.left_out.push_back(id);
    return false;
  };
  coverage.folders = options.paths;
  if (options.paths.empty() && !options.format.empty()) coverage.folders = {options.format};
  bool all_read = true;
  if (options.paths.empty()) {
    for (const model::Format* format : model::formats()) {
      if (!options.format.empty() && format != &named) continue;
      for_each_builtin_story(*format, admits, visit);
    }
  }
  for (const std::string& path : find_story_files(options.paths)) {
    if (!admits(path)) continue;
    Story story;
    try {
      story = load_story(path);
    } catch (const InputError& error) {
      complain(error.what());
      coverage.left_out.push_back(path);
      all_read = false;
      continue;
    }
    visit(path, std::move(story));
  }
  selection.require_all_used();
  return all_read;
}

std::string rerun_command(const CheckOptions& options, const std::string& id,
                          const Traits& traits) {
  std::string command = program_name() + " check";
  if (!traits.flag.empty()) command += " " + traits.flag;
  if (options.seed != 0) command += fmt::format(" --seed {}", options.seed);
  if (options.table_size) command += fmt::format(" --table-size {}", *options.table_size);
  if (options.paths.empty()) return command + " --run " + shell_quoted(id);
  if (!options.format.empty()) command += " --format " + options.format;
  return command + (id.starts_with('-') && id != "-" ? " -- " : " ") + shell_quoted(id);
}

// Gives the story what the options add to it, and returns its format.
const model::Format& prepare(Story& story, const CheckOptions& options) {
  const model::Format& format = format_of(story, options.format);
  story.format = format.properties().name;
  if (options.table_size && !story.cases.empty()) {
    std::vector<std::uint32_t>& settings = story.cases.front().settings;
    settings.insert(settings.begin(), *options.table_size);
  }
  return format;
}

bool is_all_valid(const Story& story) {
  return std::all_of(story.cases.begin(), story.cases.end(),
                     [](const Case& each) { return each.expect == Expectation::accept; });
}

// The file that this run is to write its failures to, if any.
std::string known_failures_to_write(const CheckOptions& options) {
  if (!options.update_known_failures) return options.write_known_failures;
  if (options.known_failures.empty() || !options.write_known_failures.empty()) {
    throw InputError("--update-known-failures takes its file from --known-failures FILE alone");
  }
  return options.known_failures;
}

// A file that is about to be written need not exist yet.
KnownFailures read_known_failures(const CheckOptions& options, const std::string& to_write) {
  std::error_code ignored;
  const bool rewriting = to_write != "-" && std::filesystem::is_regular_file(to_write, ignored);
  const std::string& path = rewriting ? to_write : options.known_failures;
  if (path.empty() || (path == to_write && !rewriting)) return {};
  return parse_known_failures(read_text_file(path), display_name(path));
}

int list_or_export(const CheckOptions& options) {
  const ReportPaths& reports = options.reports;
  if (!(reports.json + reports.junit + reports.html + known_failures_to_write(options)).empty()) {
    throw InputError("--list and --export run nothing, so there is no report to write");
  }
  StoryFolder folder(options.export_folder);
  std::string text;
  std::size_t count = 0;
  Coverage coverage;
  const bool all_read =
      for_each_chosen_story(options, coverage, [&](const std::string& id, Story story) {
        prepare(story, options);
        if (!options.export_folder.empty()) folder.write(id, story);
        text += fmt::format("{}\t{}\t{}\n", escaped(id), escaped(story.section),
                            escaped(story.description));
        ++count;
      });
  if (count == 0 && all_read) throw InputError("no story was found or chosen");
  if (!options.list) {
    text = fmt::format("Wrote {} to {}\n", counted(count, "story", "stories"),
                       escaped(options.export_folder));
  }
  write_file("-", text);
  return all_read ? kExitHeld : kExitUnusable;
}

// Returns false if a file could not be read.
bool replay_chosen_stories(const CheckOptions& options,
                           const std::vector<std::unique_ptr<Implementation>>& subjects,
                           Coverage& coverage, Run& run) {
  for (const auto& subject : subjects) run.implementations.push_back(subject->traits());
  return for_each_chosen_story(options, coverage, [&](const std::string& id, Story story) {
    const model::Format& format = prepare(story, options);
    for (std::size_t index = 0; index < subjects.size(); ++index) {
      Record record{.id = id,
                    .format = story.format,
                    .section = story.section,
                    .description = story.description,
                    .implementation = index,
                    .result = replay(story, format, *subjects[index], {.seed = options.seed}),
                    .all_valid = is_all_valid(story)};
      if (record.result.failure) {
        record.rerun = rerun_command(options, id, subjects[index]->traits());
      }
      run.records.push_back(std::move(record));
    }
  });
}

}  // namespace

int check_command(const CheckOptions& options) {
  if (options.list || !options.export_folder.empty()) return list_or_export(options);
  const std::string to_write = known_failures_to_write(options);
  const Console console(options.reports, to_write);
  KnownFailures known = read_known_failures(options, to_write);

  Run run;
  Coverage coverage;
  const auto subjects = start_subjects(options.subjects);
  const bool all_read = replay_chosen_stories(options, subjects, coverage, run);
  const bool lasted = all_lasted(subjects);
  if (run.records.empty()) {
    if (!all_read) return kExitUnusable;
    throw InputError("nothing ran: no story was found or chosen");
  }

  const bool rewrites = lasted && !to_write.empty();
  if (rewrites) {
    const std::string text = write_known_failures(known, coverage, run);
    write_file(to_write, text);
    known = parse_known_failures(text, to_write);
  }
  apply_known_failures(known, coverage, run);
  console.print(terminal_report(run, console.style(options.verbose)));
  if (rewrites && to_write != "-") {
    console.print(fmt::format("Wrote {} to {}\n", counted(known.entries.size(), "entry", "entries"),
                              escaped(to_write)));
  }
  write_reports(run, options.reports);

  if (!all_read || !lasted) return kExitUnusable;
  const Summary summary = summarise(run);
  if (summary.passed + summary.failed == 0) throw InputError("nothing ran: all was skipped");
  return summary.held() ? kExitHeld : kExitFailed;
}

}  // namespace hpackcheck
