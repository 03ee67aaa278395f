#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "conformance/cli/command.hpp"
#include "conformance/cli/output.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/revisions/compare/baseline.hpp"
#include "conformance/revisions/compare/json.hpp"
#include "conformance/revisions/compare/terminal.hpp"
#include "conformance/suite/suite.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

struct CompareOptions {
  std::string old_format;
  std::string new_format;
  std::vector<std::string> paths;
  std::string json;
  std::string baseline;
  std::string write_baseline;
  bool verbose = false;

  void declare(Arguments& arguments) {
    arguments.required("OLD", old_format, "The earlier format");
    arguments.required("NEW", new_format, "The later format");
    arguments.texts("PATH", "", paths, "Stories of OLD, or folders of them (default: its vectors)");
    arguments.text("--json", "FILE", json, "Write the whole result");
    arguments.text("--baseline", "FILE", baseline, "Fail if the result differs from this one");
    arguments.text("--write-baseline", "FILE", write_baseline, "Write a baseline");
    arguments.flag("-v,--verbose", verbose, "Show every entry, code and story");
    arguments.force();
  }
};

namespace fs = std::filesystem;

bool is_same_file(const std::string& left, const std::string& right) {
  std::error_code ignored;
  return left != "-" && right != "-" && fs::equivalent(left, right, ignored);
}

fs::path full_path(const std::string& path) { return fs::absolute(path).lexically_normal(); }

// The deepest folder that holds all the paths. Ids start from it, so that a baseline does not
// depend on where the stories lie or on how their path is spelt.
fs::path common_folder(const std::vector<std::string>& paths) {
  std::optional<fs::path> common;
  for (const std::string& path : paths) {
    std::error_code ignored;
    const fs::path folder =
        fs::is_directory(path, ignored) ? full_path(path) : full_path(path).parent_path();
    fs::path shared;
    const fs::path& other = common ? *common : folder;
    const auto end = std::mismatch(folder.begin(), folder.end(), other.begin(), other.end()).first;
    for (auto part = folder.begin(); part != end; ++part) shared /= *part;
    common = shared;
  }
  return common.value_or("");
}

void add_users_stories(const CompareOptions& options, compare::Revision& revision) {
  const fs::path folder = common_folder(options.paths);
  std::size_t found = 0;
  std::size_t foreign = 0;
  for (const std::string& path : find_json_files(options.paths)) {
    // A baseline is often kept beside its stories.
    if (is_same_file(path, options.baseline) || is_same_file(path, options.write_baseline) ||
        is_same_file(path, options.json)) {
      continue;
    }
    const Story story = load_story(path);
    ++found;
    if (!revision.has_streams() && !story.format.empty() && story.format != revision.old_name()) {
      if (format_named(story.format).properties().streams) {
        throw InputError(fmt::format("{}: the streams of {} cannot be read as blocks of {}",
                                     escaped(path), story.format, revision.old_name()));
      }
      ++foreign;
    }
    revision.add_story(full_path(path).lexically_relative(folder).generic_string(), story);
  }
  if (found == 0) throw InputError("nothing ran: no story was found");
  if (foreign > 0) {
    complain(fmt::format("{} another format; all are read as {}",
                         counted(foreign, "story names", "stories name"), revision.old_name()));
  }
}

std::string command_to_write_baseline(const CompareOptions& options) {
  std::string command =
      fmt::format("{} compare {} {} --write-baseline {}", program_name(), options.old_format,
                  options.new_format, shell_quoted(options.baseline));
  const auto like_a_flag = [](const std::string& path) { return path.starts_with('-'); };
  if (std::any_of(options.paths.begin(), options.paths.end(), like_a_flag)) command += " --";
  for (const std::string& path : options.paths) command += " " + shell_quoted(path);
  return command;
}

std::optional<compare::Baseline> load_baseline(const CompareOptions& options) {
  const std::string& path = options.baseline;
  if (path.empty()) return std::nullopt;
  if (is_same_file(path, options.json)) {
    throw InputError("--json would overwrite the baseline; to renew it, use --write-baseline");
  }
  std::error_code error;
  if (path != "-" && !fs::exists(path, error) && !error) {
    throw InputError(fmt::format("there is no baseline {}; this writes it:\n  {}", escaped(path),
                                 command_to_write_baseline(options)));
  }
  return compare::read_baseline(read_text_file(path), display_name(path));
}

std::string show_changes(const std::vector<std::string>& changes, const CompareOptions& options) {
  const std::string name = escaped(display_name(options.baseline));
  if (changes.empty()) return fmt::format("\nThe result is that of the baseline {}.\n", name);
  std::string text = fmt::format("\nThe result differs from the baseline {} in {}:\n", name,
                                 counted(changes.size(), "place", "places"));
  constexpr std::size_t kMostShown = 40;
  const std::size_t shown = options.verbose ? changes.size() : std::min(changes.size(), kMostShown);
  for (std::size_t at = 0; at < shown; ++at) text += "  " + changes[at] + "\n";
  if (shown < changes.size()) {
    text += fmt::format("  and {} more, which --verbose shows\n", changes.size() - shown);
  }
  if (is_same_file(options.baseline, options.write_baseline)) return text;
  return text + fmt::format("If that is intended:\n  {}\n", command_to_write_baseline(options));
}

Console console_for(const CompareOptions& options) {
  if (options.json == "-" && options.write_baseline == "-") {
    throw InputError("only one of --json and --write-baseline can go to standard output");
  }
  return Console({.json = options.json, .json_kind = FileKind::comparison}, options.write_baseline);
}

int run_compare(const CompareOptions& options) {
  if (options.old_format.empty() || options.new_format.empty()) {
    throw InputError("OLD and NEW must each name a format; `formats` lists them");
  }
  const model::Format& old_format = format_named(options.old_format);
  compare::Revision revision(old_format, format_named(options.new_format));
  const Console console = console_for(options);
  require_replaceable(options.write_baseline, FileKind::baseline);
  const std::optional<compare::Baseline> baseline = load_baseline(options);

  if (options.paths.empty()) {
    for_each_vector(old_format, [&](const std::string& id, const Story& story) {
      revision.add_story(id, story);
    });
  } else {
    add_users_stories(options, revision);
  }

  console.print(compare::terminal_report(revision, options.verbose));
  std::vector<std::string> changes;
  if (baseline) {
    changes = compare::changes_since(*baseline, revision);
    console.print(show_changes(changes, options));
  }
  if (!options.json.empty())
    write_output(options.json, FileKind::comparison, compare::json_report(revision));
  if (!options.write_baseline.empty()) {
    write_output(options.write_baseline, FileKind::baseline, compare::write_baseline(revision));
  }
  return changes.empty() ? kExitHeld : kExitFailed;
}

}  // namespace

Command compare_command() {
  return Command{"compare",
                 "Show what changes from one format to another, and what that breaks",
                 {"hpackcheck compare hpack-04 hpack-05",
                  "hpackcheck compare hpack-05 rfc7541 --write-baseline baseline.json",
                  "hpackcheck compare hpack-05 rfc7541 --baseline baseline.json"}}
      .running(run_compare);
}

}  // namespace hpackcheck
