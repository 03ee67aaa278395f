#include "conformance/report/known_failures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "conformance/judge/warnings/warnings.hpp"
#include "conformance/report/wording.hpp"
#include "conformance/support/input_error.hpp"
#include "conformance/support/lines.hpp"
#include "conformance/support/selection.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

constexpr std::string_view kEveryImplementation = "*";
constexpr std::string_view kPreamble =
    "# Stories that are known to fail, for `hpackcheck check --known-failures`.";

// The same as `escaped`, with \xNN also for the characters that would end it.
std::string escaped_with(std::string_view octets, std::string_view delimiters) {
  std::string text;
  for (const char each : escaped(octets)) {
    const bool delimits = delimiters.find(each) != std::string_view::npos;
    text += delimits ? fmt::format("\\x{:02x}", static_cast<int>(each)) : std::string(1, each);
  }
  return text;
}

std::string spelling_of(const KnownFailure& entry) {
  return entry.quoted ? '"' + escaped_with(entry.pattern, "\"") + '"' : entry.pattern;
}

// A comment starts at a # that opens the line or follows a blank, outside quotation marks.
std::size_t start_of_comment(std::string_view line) {
  if (line.starts_with('#')) return 0;
  const std::size_t from = line.starts_with('"') ? line.find('"', 1) : 0;
  return std::min({line.find(" #", from), line.find("\t#", from), line.size()});
}

std::string between_delimiters(std::string_view text, char closing, const std::string& source,
                               std::size_t line) {
  if (text.size() < 3 || text.back() != closing) {
    throw InputError(source, line,
                     fmt::format("expected a name between {} and {}", text[0], closing));
  }
  const std::optional<std::string> inner = unescaped(text.substr(1, text.size() - 2));
  if (!inner) throw InputError(source, line, R"(a backslash must start \\ or \xNN)");
  return *inner;
}

// What a run shows of the stories that an entry names.
enum class Standing : std::uint8_t { fails, passes, names_nothing, not_found };

struct Hearing {
  std::vector<std::size_t> records{};
  std::vector<std::size_t> findings{};  // If the entry is a finding's id.
  Standing standing = Standing::names_nothing;
  bool complete = false;  // None of its stories was skipped or left out.
};

// The ids of a run in order, so that thousands of entries need not each be tried on every one.
class StoryIndex {
 public:
  StoryIndex(const Run& run, const Coverage& coverage) : run_(run), coverage_(coverage) {
    for (std::size_t at = 0; at < run.records.size(); ++at) ids_[run.records[at].id].push_back(at);
    for (const std::string& id : coverage.left_out) ids_.try_emplace(id);
  }

  Hearing hear(const KnownFailure& entry) const {
    Hearing hearing;
    if (!entry.scope.empty() && !position_of(entry.scope)) return hearing;
    if (const model::Format* format = format_of_finding(entry)) return hear_finding(entry, *format);
    const std::string stem = entry.pattern.substr(
        0, entry.quoted ? std::string::npos : entry.pattern.find_first_of("*?[\\"));
    hearing.complete = ids_.contains(entry.pattern) || is_covered(stem);
    for (auto at = ids_.lower_bound(stem); at != ids_.end() && at->first.starts_with(stem); ++at) {
      const auto& [id, records] = *at;
      if (entry.quoted ? id != entry.pattern : !pattern_selects(entry.pattern, id)) continue;
      if (records.empty()) hearing.complete = false;
      for (const std::size_t record : records) add(entry, record, hearing);
    }
    const bool narrowed = !coverage_.folders.empty() || !coverage_.left_out.empty();
    if (hearing.records.empty() && narrowed) hearing.complete = false;
    return hearing;
  }

  std::optional<std::size_t> position_of(const std::string& name) const {
    for (std::size_t at = 0; at < run_.implementations.size(); ++at) {
      if (run_.implementations[at].name == name) return at;
    }
    return std::nullopt;
  }

  // Whether the id, written bare, would be read as something else or as more.
  bool needs_quotes(const std::string& id) const {
    const auto next = ids_.lower_bound(id + "/");
    return id.find_first_of("*?[#\" ") != std::string::npos || escaped(id) != id ||
           (next != ids_.end() && next->first.starts_with(id + "/"));
  }

 private:
  // A finding's id has the form FORMAT-ROLE-NAME.
  const model::Format* format_of_finding(const KnownFailure& entry) const {
    if (entry.pattern.find_first_of("/*?[") != std::string::npos || ids_.contains(entry.pattern) ||
        entry.pattern.ends_with(".json"))
      return nullptr;
    for (const model::Format* format : model::all_formats()) {
      for (const char* role : {"-decoder-", "-encoder-"}) {
        if (entry.pattern.starts_with(format->properties().name + role)) return format;
      }
    }
    return nullptr;
  }

  Hearing hear_finding(const KnownFailure& entry, const model::Format& format) const {
    Hearing hearing{.standing = Standing::not_found};
    for (std::size_t at = 0; at < run_.findings.size(); ++at) {
      const Reported& finding = run_.findings[at];
      if (finding.id != entry.pattern || !is_in_scope(entry, finding.implementation)) continue;
      hearing.findings.push_back(at);
      hearing.standing = Standing::fails;
    }
    for (std::size_t at = 0; at < run_.records.size(); ++at) {
      const std::optional<std::size_t> finding = run_.records[at].finding;
      if (finding && std::binary_search(hearing.findings.begin(), hearing.findings.end(), *finding))
        hearing.records.push_back(at);
    }
    const std::string folder = format.properties().name + "/";
    const auto is_inside = [&](const std::string& id) { return id.starts_with(folder); };
    hearing.complete =
        is_covered(format.properties().name) && !depends_on_machine(entry.pattern) &&
        std::none_of(coverage_.left_out.begin(), coverage_.left_out.end(), is_inside);
    return hearing;
  }

  bool is_in_scope(const KnownFailure& entry, std::size_t implementation) const {
    return entry.scope.empty() || entry.scope == run_.implementations[implementation].name;
  }

  bool is_covered(const std::string& stem) const {
    const std::vector<std::string>& folders = coverage_.folders;
    return folders.empty() || std::any_of(folders.begin(), folders.end(), [&](const auto& folder) {
             return (stem + "/").starts_with(folder.ends_with('/') ? folder : folder + "/");
           });
  }

  void add(const KnownFailure& entry, std::size_t position, Hearing& hearing) const {
    const Record& record = run_.records[position];
    if (!is_in_scope(entry, record.implementation)) return;
    hearing.records.push_back(position);
    if (record.result.verdict() == Result::Verdict::skipped) hearing.complete = false;
    if (record.result.failure) {
      hearing.standing = Standing::fails;
    } else if (hearing.standing != Standing::fails) {
      hearing.standing = Standing::passes;
    }
  }

  const Run& run_;
  const Coverage& coverage_;
  std::map<std::string, std::vector<std::size_t>> ids_;
};

// Entries by scope, then by heading, all sorted so that two files differ only where the runs do.
class Layout {
 public:
  void add(const KnownFailure& entry) {
    const std::string remark = entry.remark.empty() ? "" : "  " + entry.remark;
    scopes_[entry.scope][entry.heading].insert(spelling_of(entry) + remark);
  }

  std::string text() const {
    std::string text = fmt::format("{}\n", kPreamble);
    for (const auto& [scope, groups] : scopes_) {
      if (!scope.empty()) text += fmt::format("\n[{}]\n", escaped_with(scope, "#*"));
      for (const auto& [heading, lines] : groups) {
        text += "\n" + heading;
        for (const std::string& line : lines) text += line + "\n";
      }
    }
    return text;
  }

 private:
  std::map<std::string, std::map<std::string, std::set<std::string>>> scopes_;
};

std::string heading_for(const Record& record) {
  const std::string& cause = record.result.failure->cause;
  return fmt::format("# {}{}\n", title_of(record), cause.empty() ? "" : " (" + cause + ")");
}

}  // namespace

KnownFailures parse_known_failures(std::string_view text, const std::string& source) {
  KnownFailures known{source};
  std::string scope;
  for (const Paragraph& paragraph :
       split_paragraphs(text, 1, [](std::string_view line) { return line == kPreamble; })) {
    std::string heading;
    bool heading_used = false;
    for (const auto& [line, number] : paragraph) {
      const std::string_view body = trimmed(line.substr(0, start_of_comment(line)));
      const std::string comment(trimmed(line.substr(body.size())));
      if (body.empty()) {
        if (std::exchange(heading_used, false)) heading.clear();
        heading += comment + "\n";
      } else if (body.starts_with('[')) {
        scope = between_delimiters(body, ']', source, number);
        if (body.substr(1, body.size() - 2) == kEveryImplementation) scope.clear();
      } else {
        const bool quoted = body.starts_with('"');
        known.entries.push_back(
            {quoted ? between_delimiters(body, '"', source, number) : std::string(body), quoted,
             scope, heading, comment, number});
        heading_used = true;
      }
    }
  }
  return known;
}

void apply_known_failures(const KnownFailures& known, const Coverage& coverage, Run& run) {
  const StoryIndex index(run, coverage);
  for (const KnownFailure& entry : known.entries) {
    const Hearing hearing = index.hear(entry);
    for (const std::size_t position : hearing.records) {
      Record& record = run.records[position];
      record.known = record.result.failure.has_value();
    }
    for (const std::size_t position : hearing.findings) run.findings[position].known = true;
    if (!hearing.complete || run.interrupted || hearing.standing == Standing::fails) continue;
    constexpr std::string_view kWhyStale[] = {"", "now passes", "names no story",
                                              "is no longer found"};
    run.stale_entries.push_back(
        {.entry = entry.pattern,
         .message = fmt::format("{} {}; remove line {} of {}, or run with --update-known-failures",
                                escaped(entry.pattern),
                                kWhyStale[static_cast<std::size_t>(hearing.standing)], entry.line,
                                escaped(known.source)),
         .implementation = entry.scope.empty() ? std::nullopt : index.position_of(entry.scope)});
  }
  std::vector<bool> has_new_story(run.findings.size());
  for (const Record& record : run.records) {
    if (record.finding && !record.known) has_new_story[*record.finding] = true;
  }
  for (std::size_t at = 0; at < run.findings.size(); ++at) {
    run.findings[at].known |=
        run.findings[at].level == Finding::Level::failure && !has_new_story[at];
  }
}

std::string write_known_failures(const KnownFailures& old, const Coverage& coverage,
                                 const Run& run) {
  const StoryIndex index(run, coverage);
  Layout layout;
  std::set<std::size_t> listed_records;
  std::set<std::size_t> listed_findings;
  std::map<std::size_t, std::string> record_remarks;
  std::map<std::size_t, std::string> finding_remarks;
  bool scoped = run.implementations.size() > 1;
  for (const KnownFailure& entry : old.entries) {
    const Hearing hearing = index.hear(entry);
    scoped |= !entry.scope.empty();
    if (!hearing.complete) {
      layout.add(entry);
      listed_records.insert(hearing.records.begin(), hearing.records.end());
      listed_findings.insert(hearing.findings.begin(), hearing.findings.end());
    }
    if (entry.remark.empty()) continue;
    for (const std::size_t position : hearing.findings) finding_remarks[position] = entry.remark;
    for (const std::size_t position : hearing.records) {
      record_remarks[position] = entry.remark;
      if (const auto finding = run.records[position].finding)
        finding_remarks[*finding] = entry.remark;
    }
  }

  const auto scope_of = [&](std::size_t implementation) {
    return scoped ? run.implementations[implementation].name : "";
  };
  const auto add_finding = [&](std::size_t position) {
    const Reported& finding = run.findings[position];
    if (!listed_findings.insert(position).second) return;
    layout.add({.pattern = finding.id,
                .scope = scope_of(finding.implementation),
                .heading = fmt::format("# {}\n", title_of(finding)),
                .remark = finding_remarks[position]});
  };
  for (std::size_t position = 0; position < run.records.size(); ++position) {
    const Record& record = run.records[position];
    if (!record.finding || listed_records.contains(position)) continue;
    if (coverage.built_in) {
      add_finding(*record.finding);
    } else {
      layout.add({.pattern = record.id,
                  .quoted = index.needs_quotes(record.id),
                  .scope = scope_of(record.implementation),
                  .heading = heading_for(record),
                  .remark = record_remarks[position]});
    }
  }
  for (std::size_t position = 0; position < run.findings.size(); ++position) {
    if (run.strict && run.findings[position].level == Finding::Level::warning)
      add_finding(position);
  }
  return layout.text();
}

}  // namespace hpackcheck
