#include "conformance/report/json.hpp"

#include "conformance/report/json_writer.hpp"
#include "conformance/story/hex.hpp"

namespace hpackcheck {
namespace {

void write_summary(JsonWriter& json, const Summary& summary) {
  json.object("summary", [&] {
    json.number("passed", summary.passed);
    json.number("failed", summary.failed);
    json.number("skipped", summary.skipped);
    json.number("blocks", summary.tally.blocks);
    json.number("lists", summary.tally.lists);
    json.number("octets_written", summary.tally.octets_written);
    json.number("either_rejected", summary.tally.either_rejected);
    json.number("known", summary.known);
    json.number("stale", summary.stale);
  });
}

void write_failure(JsonWriter& json, const Record& record) {
  const Failure& failure = *record.result.failure;
  json.object("failure", [&] {
    json.text("kind", name_of(failure.kind));
    json.text("role", name_of(failure.role));
    json.number("case", failure.case_index + 1);
    json.text("section", failure.section);
    if (!failure.cause.empty()) json.text("cause", failure.cause);
    if (!failure.evidence.cases.empty() && failure.evidence.cases.back().wire) {
      json.text("wire", to_hex(*failure.evidence.cases.back().wire));
    }
    json.text("expected", failure.expected);
    json.text("actual", failure.actual);
    if (!failure.note.empty()) json.text("note", failure.note);
    if (!failure.last_output.empty()) json.text("stderr", failure.last_output);
    json.text("rerun", record.rerun);
  });
}

void write_annotations(JsonWriter& json, const Record& record) {
  json.array("findings", [&] {
    for (const Annotation& annotation : record.annotations) {
      json.object("", [&] {
        json.text("file", annotation.file);
        json.number("line", annotation.line);
        json.text("kind", annotation.kind);
        json.text("message", annotation.message);
      });
    }
  });
}

void write_record(JsonWriter& json, const Run& run, const Record& record) {
  json.object("", [&] {
    json.text("id", record.id);
    json.text("verdict", name_of(record.result.verdict()));
    json.text("implementation", run.implementations[record.implementation].name);
    json.text("format", record.format);
    if (!record.section.empty()) json.text("section", record.section);
    if (record.stories > 1) json.number("stories", record.stories);
    if (record.known) json.flag("known", true);
    if (!record.result.unsupported.empty()) json.text("unsupported", record.result.unsupported);
    if (!record.annotations.empty()) return write_annotations(json, record);
    if (record.result.failure) write_failure(json, record);
  });
}

}  // namespace

std::string json_report(const Run& run) {
  JsonWriter json;
  json.object("", [&] {
    write_summary(json, summarise(run));
    json.array("implementations", [&] {
      for (std::size_t index = 0; index < run.implementations.size(); ++index) {
        json.object("", [&] {
          json.text("name", run.implementations[index].name);
          write_summary(json, summarise(run, index));
        });
      }
    });
    json.array("stale", [&] {
      for (const StaleEntry& stale : run.stale_entries) json.text("", stale.entry);
    });
    json.array("results", [&] {
      for (const Record& record : run.records) write_record(json, run, record);
    });
  });
  return json.finish();
}

}  // namespace hpackcheck
