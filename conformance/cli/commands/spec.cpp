#include "conformance/revisions/spec/spec.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "conformance/cli/command.hpp"
#include "conformance/cli/output.hpp"
#include "conformance/evidence/stories.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/support/files.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

struct SpecOptions {
  std::string document;
  std::string format;
  std::string out;
  ReportPaths reports;
  bool verbose = false;

  void declare(Arguments& arguments) {
    arguments.required("DOCUMENT", document,
                       "An xml2rfc or kramdown source, or the text of a draft or RFC");
    arguments.format(
        format,
        "The format whose rules it follows (default: rfc7541, or rfc9204 if it shows QPACK)");
    arguments.text("--out", "DIR", out, "Write the examples there as stories");
    reports.declare(arguments, false);
    arguments.flag("-v,--verbose", verbose, "Show every example and vector that a table breaks");
  }
};

using Kind = spec::Finding::Kind;

// A record for each example, and one for each other finding.
Run make_run(const spec::Report& report, const std::vector<spec::ChangedVector>& changed,
             const std::string& file, const std::string& format) {
  Run run{.implementations = {{{.name = "model", .predictable = true}}}};
  std::map<std::string, std::size_t> uses;
  const auto add = [&](std::string id, const spec::Findings& findings) -> Record& {
    if (const std::size_t use = ++uses[id]; use > 1) id += fmt::format("/{}", use);
    Record& record = run.records.emplace_back(Record{.id = std::move(id), .format = format});
    for (const spec::Finding& finding : findings) {
      record.annotations.push_back(
          {escaped(file), finding.line, std::string(name_of(finding.kind)), finding.message});
      record.result.failure.emplace();
    }
    return record;
  };
  for (const spec::Finding& finding : report.findings) {
    add(fmt::format("{}/line-{}", name_of(finding.kind), finding.line), {finding});
  }
  for (const spec::CheckedExample& example : report.examples) {
    Record& record =
        add(example.section.empty() ? "example" : "example/" + example.section, example.findings);
    record.section = example.section;
    record.result.tally.blocks = 1;
  }
  for (const spec::ChangedVector& vector : changed) add(vector.id, {vector.finding});
  return run;
}

using Annotations = std::vector<const Annotation*>;

Annotations of_kinds(const Run& run, std::initializer_list<Kind> kinds) {
  Annotations chosen;
  for (const Record& record : run.records) {
    for (const Annotation& annotation : record.annotations) {
      for (const Kind kind : kinds) {
        if (annotation.kind == name_of(kind)) chosen.push_back(&annotation);
      }
    }
  }
  return chosen;
}

std::string show_first(const Annotations& all, std::size_t most, bool verbose) {
  const std::size_t shown = verbose ? all.size() : std::min(all.size(), most);
  std::string text;
  for (std::size_t at = 0; at < shown; ++at) text += all[at]->text() + "\n";
  if (shown < all.size()) text += fmt::format("and {} more (-v shows all)\n", all.size() - shown);
  return text;
}

// The causes come first, and then a few of the things that they break.
std::string show_annotations(const Run& run, bool verbose) {
  std::string text =
      show_first(of_kinds(run, {Kind::contradiction, Kind::missing, Kind::difference}), 40,
                 verbose) +
      show_first(of_kinds(run, {Kind::example, Kind::unreadable}), 200, verbose);
  if (const Annotations examples = of_kinds(run, {Kind::consequence}); !examples.empty()) {
    text += fmt::format("\nAs a result, {}:\n{}",
                        counted(examples.size(), "example fails", "examples fail"),
                        show_first(examples, 3, verbose));
  }
  if (const Annotations vectors = of_kinds(run, {Kind::vector}); !vectors.empty()) {
    text +=
        fmt::format("\nAs a result, {} of the built-in suite would change:\n{}",
                    counted(vectors.size(), "vector", "vectors"), show_first(vectors, 5, verbose));
  }
  return text.empty() ? text : text + "\n";
}

std::string hint_at_format(const spec::Report& report, const model::Format& chosen) {
  for (const model::Format* format : model::all_formats()) {
    if (format != &chosen && format->tables().static_entries == report.tables.static_entries) {
      return fmt::format("The static table is that of {0}: is --format {0} meant?\n",
                         format->properties().name);
    }
  }
  return "";
}

std::string show_summary(const spec::Report& report, const std::string& file,
                         const model::Format& format) {
  std::size_t blocks = 0;
  std::size_t held = 0;
  for (const spec::CheckedExample& example : report.examples) {
    blocks += example.has_block ? 1 : 0;
    held += example.findings.empty() ? 1 : 0;
  }
  std::vector<std::string> parts{fmt::format("{} replayed, {} passed, {} failed",
                                             counted(blocks, "example", "examples"), held,
                                             blocks - held)};
  if (blocks < report.examples.size()) {
    parts.push_back(fmt::format("{} without a dump", report.examples.size() - blocks));
  }
  if (report.integers > 0) parts.push_back(counted(report.integers, "integer", "integers"));
  if (report.diagrams > 0) parts.push_back(counted(report.diagrams, "diagram", "diagrams"));
  if (report.prefixes > 0)
    parts.push_back(counted(report.prefixes, "worked prefix", "worked prefixes"));
  parts.push_back(report.static_rows == 0
                      ? "no static table, so the format's is used"
                      : "a static table of " + counted(report.static_rows, "entry", "entries"));
  for (const std::size_t rows : report.huffman_rows) {
    parts.push_back("a Huffman table of " + counted(rows, "row", "rows"));
  }
  if (report.huffman_rows.empty() && !format.tables().request_code.empty()) {
    parts.emplace_back("no Huffman table, so the format's is used");
  }
  return fmt::format("{} as {}: {}\n", escaped(file), format.properties().name,
                     fmt::join(parts, "; "));
}

// Of the document's words, only a section's number gets into a file's name.
void write_stories(const std::vector<Story>& stories, const std::string& folder) {
  std::map<std::string, std::size_t> uses;
  for (const Story& story : stories) {
    std::string name =
        fmt::format("{}-{}", story.section.empty() ? "example" : story.section.substr(0, 32),
                    story.context == Context::request ? "requests" : "responses");
    if (const std::size_t use = ++uses[name]; use > 1) name += fmt::format("-{}", use);
    write_output(fmt::format("{}/{}.json", folder, name), FileKind::story, write_story(story));
  }
}

const model::Format& format_shown_by(const std::string& text, const std::string& file) {
  const bool has_streams = spec::shows_streams(text, file);
  const auto& formats = model::all_formats();
  return **std::find_if(formats.begin(), formats.end(), [&](const model::Format* format) {
    return format->properties().streams == has_streams;
  });
}

int run_spec(const SpecOptions& options) {
  const model::Format* named = options.format.empty() ? nullptr : &format_named(options.format);
  const Console console(options.reports);
  const std::string file = display_name(options.document);
  const std::string text = read_file(options.document);
  const model::Format& format = named != nullptr ? *named : format_shown_by(text, file);
  const spec::Report report = spec::check_document(text, format, file);
  const Run run = make_run(report, changed_vectors(report, format), file, format.properties().name);
  console.print(show_annotations(run, options.verbose) + show_summary(report, file, format));
  if (report.tables.static_entries != format.tables().static_entries) {
    console.print(hint_at_format(report, format));
  }
  if (!options.out.empty()) write_stories(report.stories, options.out);
  write_reports(run, options.reports);
  return summarise(run).held() ? kExitHeld : kExitFailed;
}

}  // namespace

Command spec_command() {
  return Command{"spec",
                 "Check a specification's own tables and examples",
                 {"hpackcheck spec rfc7541.xml",
                  "hpackcheck spec draft-05.txt --format hpack-05 --out examples --junit spec.xml"}}
      .running(run_spec);
}

}  // namespace hpackcheck
