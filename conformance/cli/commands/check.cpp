#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "conformance/cli/command.hpp"
#include "conformance/cli/examination.hpp"
#include "conformance/cli/gathering.hpp"
#include "conformance/cli/intake.hpp"
#include "conformance/cli/output.hpp"
#include "conformance/cli/story_folder.hpp"
#include "conformance/cli/subjects.hpp"
#include "conformance/evidence/reader.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/judge/warnings/warnings.hpp"
#include "conformance/report/known_failures.hpp"
#include "conformance/suite/suite.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/process/signals.hpp"
#include "conformance/support/selection.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

struct CheckOptions {
  std::vector<std::string> paths;
  std::string format;
  Source reading;  // Only how to read the paths.
  bool whole = false;
  Subjects subjects;
  Jobs jobs;
  bool strict = false;
  std::optional<std::uint32_t> table_size;
  std::uint64_t seed = 0;
  std::vector<std::string> run;
  std::vector<std::string> skip;
  ReportPaths reports;
  bool verbose = false;
  std::string known_failures;
  std::string write_known_failures;
  bool update_known_failures = false;
  bool list = false;
  std::string export_folder;

  void declare(Arguments& arguments) {
    arguments.texts("PATH", "", paths,
                    "Stories, folders of *.json, captures, frames, pasted blocks, HAR, QIF or "
                    "interop files");
    arguments.format(format,
                     "The part of the suite to run, or the format of stories that name none");
    arguments.form_of(reading);
    arguments.text("--lists", "FILE", reading.qif,
                   "The QIF that an interop file was made from (default: NAME.qif, if it is near)");
    arguments.flag("--whole", whole,
                   "Hold even a very long story in memory, and play it as one connection");
    subjects.declare(arguments);
    subjects.peers.declare(arguments);
    jobs.declare(arguments);
    arguments.flag("--strict", strict, "Let a warning fail the run too");
    arguments.texts("--run", "GLOB", run, "Run only the stories that match");
    arguments.texts("--skip", "GLOB", skip, "Leave out the stories that match");
    arguments.number<std::uint32_t>("--table-size", table_size,
                                    "Start each story with this SETTINGS_HEADER_TABLE_SIZE");
    arguments.number<std::uint64_t>("--seed", seed, "Seed of the random fragments");
    reports.declare(arguments);
    arguments.text(
        "--known-failures", "FILE", known_failures,
        "Let the findings and stories listed there fail; an entry that now passes fails the run");
    arguments.text("--write-known-failures", "FILE", write_known_failures,
                   "List this run's failures there, and exit with 0");
    arguments.flag("--update-known-failures", update_known_failures,
                   "The same for the file of --known-failures");
    arguments.flag("--list", list, "Print each story's id, section and reason; run nothing");
    arguments.text("--export", "DIR", export_folder,
                   "Write each story as DIR/ID.json; run nothing");
    arguments.flag("-v,--verbose", verbose, "Show every story that fails, and what is known");
  }
};

constexpr std::string_view kPastes = "the arguments";

// All but the inputs.
Source source_for(const CheckOptions& options) {
  Source source = options.reading;
  source.format = options.format;
  source.capacity = options.table_size;
  source.seeks_qif = true;
  return source;
}

// Gives the story what the options add to it.
Story prepared(Story story, const CheckOptions& options) {
  story.format = format_of(story, options.format).properties().name;
  if (!has_streams(story)) {
    if (options.table_size) start_with_setting(story, *options.table_size);
  } else if (!options.paths.empty() || role_of(story) == Role::encoder) {
    // The suite's sections make sense only under the settings that they were written for.
    source_for(options).impose_on(story.stream_settings);
  }
  return story;
}

// The stories that the options choose.
class Choice {
 public:
  explicit Choice(const CheckOptions& options)
      : options_(options), selection_(options.run, options.skip) {
    const model::Format& named = format_named(options.format);
    coverage_ = {.folders = options.paths, .built_in = options.paths.empty()};
    if (!coverage_.built_in) return;
    if (!options.reading.inserts.empty()) throw InputError("--inserts needs a section to go with");
    if (!options.reading.qif.empty()) throw InputError("--lists needs an interop file to go with");
    const bool takes_all = options.format.empty() && !options.subjects.are_all_peers();
    formats_ = takes_all ? model::all_formats() : std::vector{&named};
    if (!takes_all) coverage_.folders = {named.properties().name};
  }

  // Of the built-in suite. None if the user has named files.
  const std::vector<const model::Format*>& formats() const { return formats_; }
  const Coverage& coverage() const { return coverage_; }
  bool all_read() const { return all_read_; }
  void require_all_used() const { selection_.require_all_used(); }

  IdFilter filter() {
    return [this](const std::string& id) {
      const bool admitted = selection_.admits(id) && !interrupted();
      if (!admitted) coverage_.left_out.push_back(id);
      return admitted;
    };
  }

  // Calls `read` with each file, and with all the pastes together. What it throws is reported.
  void for_each_input(const std::function<void(const std::string& id, const Source&)>& read) {
    for (const auto& [id, source] : inputs()) {
      try {
        if (filter()(id)) read(id, source);
      } catch (const InputError& error) {
        complain(error.what());
        coverage_.left_out.push_back(id);
        all_read_ = false;
      }
    }
  }

 private:
  std::vector<std::pair<std::string, Source>> inputs() const {
    const Source source = source_for(options_);
    std::vector<std::string> paths;
    std::vector<std::string> pastes;
    for (const std::string& path : options_.paths)
      (is_paste(path, source) ? pastes : paths).push_back(path);
    std::vector<std::pair<std::string, Source>> all;
    for (const std::string& path : find_json_files(paths))
      all.emplace_back(path, source).second.inputs = {path};
    if (!pastes.empty()) all.emplace_back(kPastes, source).second.inputs = pastes;
    return all;
  }

  const CheckOptions& options_;
  Selection selection_;
  std::vector<const model::Format*> formats_;
  Coverage coverage_;
  bool all_read_ = true;
};

std::string rerun_command(const CheckOptions& options, std::vector<std::string> ids,
                          const Traits& traits) {
  std::string command = program_name() + " check";
  if (!traits.flag.empty()) command += " " + traits.flag;
  if (options.seed != 0) command += fmt::format(" --seed {}", options.seed);
  if (options.table_size) command += fmt::format(" --table-size {}", *options.table_size);
  if (!options.paths.empty() && !options.format.empty()) command += " --format " + options.format;
  const Source& reading = options.reading;
  if (reading.form) command += fmt::format(" --from {}", word_for(*reading.form));
  if (!reading.keylog.empty()) command += " --keylog " + shell_quoted(reading.keylog);
  if (reading.block_per_line) command += " --lines";
  if (reading.blocked_streams)
    command += fmt::format(" --blocked-streams {}", *reading.blocked_streams);
  for (const std::string& inserts : reading.inserts)
    command += " --inserts " + shell_quoted(inserts);
  if (!reading.qif.empty()) command += " --lists " + shell_quoted(reading.qif);
  if (options.whole) command += " --whole";
  if (!options.paths.empty()) ids = ids.back() == kPastes ? options.paths : inputs_behind(ids);
  const auto is_like_a_flag = [](const std::string& id) {
    return id.starts_with('-') && id != "-";
  };
  if (std::any_of(ids.begin(), ids.end(), is_like_a_flag)) command += " --";
  for (const std::string& id : ids)
    command += (options.paths.empty() ? " --run " : " ") + shell_quoted(id);
  return command;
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
  const auto take = [&](const std::string& id, const Story& given) {
    const Story story = prepared(given, options);
    if (!options.export_folder.empty()) folder.write(id, story);
    text += fmt::format("{}\t{}\t{}\n", escaped(id), escaped(story.section),
                        escaped(story.description));
    ++count;
  };
  Choice choice(options);
  for (const model::Format* format : choice.formats())
    for_each_builtin_story(*format, choice.filter(), take);
  choice.for_each_input([&](const std::string& id, const Source& source) {
    for (const auto& [name, story] : gather_named_stories(source))
      take(id_of_flow(id, name), story);
  });
  choice.require_all_used();
  const bool all_read = choice.all_read();
  if (count == 0 && all_read) throw InputError("no story was found or chosen");
  if (!options.list) {
    text = fmt::format("Wrote {} to {}\n", counted(count, "story", "stories"),
                       escaped(options.export_folder));
  }
  write_file("-", text);
  return all_read ? kExitHeld : kExitUnusable;
}

std::vector<NamedStory> recall(const CheckOptions& options, const std::vector<std::string>& ids,
                               const model::Format& format, const Profile& profile) {
  std::vector<NamedStory> stories;
  const auto take = [&](const std::string& id, Story story) {
    stories.push_back({id, prepared(std::move(story), options)});
  };
  if (options.paths.empty()) {
    const auto wants = [&](const std::string& id) {
      return std::count(ids.begin(), ids.end(), id) > 0;
    };
    for_each_builtin_story(format, wants, take);
    for_each_story_at_limits(format, profile, wants, take);
    return stories;
  }
  // Only a story file can be read again as it was added.
  for (const std::string& id : ids) {
    if (is_regular_file(id) && is_of_kind(id, FileKind::story)) take(id, load_story(id));
  }
  return stories;
}

Run examine(const CheckOptions& options, Choice& choice, const std::vector<Subject*>& subjects) {
  const auto recall_ids = [&](const std::vector<std::string>& ids, const model::Format& format,
                              const Profile& profile) {
    return recall(options, ids, format, profile);
  };
  Examination examination(subjects, options.jobs.count(), options.seed, recall_ids);
  const auto adder = [&](std::optional<std::size_t> only) {
    return [&, only](const std::string& id, Story story) {
      examination.add(id, prepared(std::move(story), options), only);
    };
  };
  for (const model::Format* format : choice.formats()) {
    if (examination.is_supported_by_none(*format)) {
      const auto pass_over = [&, wants = choice.filter()](const std::string& id) {
        if (wants(id)) examination.pass_over(id, *format);
        return false;
      };
      for_each_builtin_story(*format, pass_over, adder({}));
      continue;
    }
    for_each_builtin_story(*format, choice.filter(), adder({}));
    for (std::size_t index = 0; index < subjects.size(); ++index) {
      if (subjects[index]->traits().predictable) continue;
      for_each_story_at_limits(*format, examination.profile_of(index, *format), choice.filter(),
                               adder(index));
    }
  }
  Audit audit;
  choice.for_each_input([&](const std::string& id, const Source& source) {
    Intake intake(id, {options.table_size, options.whole, options.subjects.any_chosen()},
                  examination, audit);
    read_evidence(source, intake);
  });
  examination.conclude();
  for (const model::Format* format : choice.formats())
    examination.add_warnings(*format, choice.filter());

  Run run = examination.take_run();
  add_audit(std::move(audit), run);
  run.strict = options.strict;
  for (Record& record : run.records) {
    if (record.result.failure)
      record.rerun =
          rerun_command(options, {record.id}, run.implementations[record.implementation]);
  }
  for (Reported& finding : run.findings)
    finding.rerun =
        rerun_command(options, finding.origins, run.implementations[finding.implementation]);
  return run;
}

// An inquiry that found nothing to warn of has run too.
bool only_looks_for_warnings(const CheckOptions& options) {
  return !options.run.empty() &&
         std::all_of(options.run.begin(), options.run.end(), names_inquiries);
}

int run_check(const CheckOptions& options) {
  if (options.list || !options.export_folder.empty()) return list_or_export(options);
  const std::string to_write = known_failures_to_write(options);
  for (const std::string& path : options.paths) note_input(path);
  const Console console(options.reports, to_write);
  if (to_write != options.known_failures || is_of_kind(to_write, FileKind::story))
    require_replaceable(to_write, FileKind::known_failures);
  KnownFailures known = read_known_failures(options, to_write);

  Choice choice(options);
  const auto subjects = start_subjects(options.subjects);
  defer_interruption();
  Run run = examine(options, choice, pointers_to(subjects));
  const bool lasted = all_lasted(subjects);
  const bool may_be_empty = run.interrupted || only_looks_for_warnings(options);
  if (lasted && !run.interrupted) choice.require_all_used();
  if (run.records.empty() && !may_be_empty) {
    if (!choice.all_read()) return kExitUnusable;
    throw InputError("nothing ran: no story was found or chosen");
  }

  const bool rewrites = lasted && !run.interrupted && !to_write.empty();
  if (rewrites) {
    const std::string text = write_known_failures(known, choice.coverage(), run);
    write_file(to_write, text);
    known = parse_known_failures(text, to_write);
  }
  apply_known_failures(known, choice.coverage(), run);
  console.print(terminal_report(run, console.style(options.verbose)));
  if (rewrites && to_write != "-") {
    console.print(fmt::format("Wrote {} to {}\n", counted(known.entries.size(), "entry", "entries"),
                              escaped(to_write)));
  }
  write_reports(run, options.reports);
  end_if_interrupted();

  if (!choice.all_read() || (!lasted && !has_killed_a_server(run))) return kExitUnusable;
  const Summary summary = summarise(run);
  if (summary.passed + summary.failed == 0 && !may_be_empty)
    throw InputError("nothing ran: all was skipped");
  return summary.held() ? kExitHeld : kExitFailed;
}

}  // namespace

Command check_command() {
  return Command{
      "check",
      "Replay stories or the built-in suite, or judge a capture",
      {"hpackcheck check", "hpackcheck check --run 'rfc7541/examples/*' --json -",
       "hpackcheck check outage.pcapng --keylog keys.txt",
       "hpackcheck check netbsd.out.4096.100.1 --lists netbsd.qif",
       "hpackcheck check --server https://localhost:8443/ --insecure",
       "hpackcheck check --client 'curl --cacert {cacert} {url}' --tls",
       "hpackcheck check --impl ./adapter --known-failures known.txt --html report.html"}}
      .running(run_check);
}

}  // namespace hpackcheck
