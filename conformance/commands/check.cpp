#include <fmt/core.h>

#include <filesystem>

#include "conformance/commands/commands.hpp"
#include "conformance/commands/output.hpp"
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

void start_with_setting(Story& story, std::uint32_t setting) {
  if (story.cases.empty()) return;
  std::vector<std::uint32_t>& settings = story.cases.front().settings;
  settings.insert(settings.begin(), setting);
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

}  // namespace

int check_command(const CheckOptions& options) {
  const std::string to_write = known_failures_to_write(options);
  KnownFailures known = read_known_failures(options, to_write);
  const Console console(options.reports);
  const auto subjects = start_subjects(options.subjects);
  Run run;
  for (const auto& subject : subjects) run.implementations.push_back(subject->traits());

  Coverage coverage;
  const bool all_read =
      for_each_chosen_story(options, coverage, [&](const std::string& id, Story story) {
        const model::Format& format = format_of(story, options.format);
        if (options.table_size) start_with_setting(story, *options.table_size);
        for (std::size_t index = 0; index < subjects.size(); ++index) {
          Record record{id,
                        format.properties().name,
                        story.section,
                        story.description,
                        index,
                        replay(story, format, *subjects[index], {.seed = options.seed})};
          if (record.result.failure) {
            record.rerun = rerun_command(options, id, subjects[index]->traits());
          }
          run.records.push_back(std::move(record));
        }
      });

  if (!run.records.empty()) {
    if (!to_write.empty()) {
      const std::string text = write_known_failures(known, coverage, run);
      write_file(to_write, text);
      known = parse_known_failures(text, to_write);
    }
    apply_known_failures(known, coverage, run);
    console.print(terminal_report(run, console.style(options.verbose)));
    write_reports(run, options.reports);
  }
  if (!all_read) return kExitUnusable;
  const Summary summary = summarise(run);
  if (run.records.empty()) throw InputError("nothing ran: no story was found or chosen");
  if (summary.passed + summary.failed == 0) throw InputError("nothing ran: all was skipped");
  return summary.held() ? kExitHeld : kExitFailed;
}

}  // namespace hpackcheck
