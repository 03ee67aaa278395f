#include "conformance/report/files/json.hpp"

#include "conformance/report/wording.hpp"
#include "conformance/story/words.hpp"
#include "conformance/story/writer.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/json/writer.hpp"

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
    json.number("findings", summary.findings);
    json.number("warnings", summary.warnings);
    json.number("fitted", summary.tally.fitted);
    json.number("unfitted", summary.tally.unfitted);
  });
}

void write_unchecked(JsonWriter& json, const Tally& tally) {
  json.array("not_checked", [&] {
    for (std::size_t at = 0; at < kAspectNames.size(); ++at) {
      if (tally.unchecked[at] > 0) json.text("", kAspectNames[at]);
    }
  });
}

void write_choices(JsonWriter& json, const Choices& choices) {
  json.flag("measured", choices.measured);
  json.number_or_null("longest_name", choices.limit_on(Measure::name));
  json.number_or_null("longest_value", choices.limit_on(Measure::value));
  json.number_or_null("longest_field", choices.limit_on(Measure::field));
  json.number_or_null("largest_list", choices.limit_on(Measure::list));
  json.number_or_null("most_fields", choices.limit_on(Measure::fields));
  json.number_or_null("most_continuation_octets", choices.most_continuation_octets);
  json.flag("fixed_table_size", !choices.takes_settings);
  json.flag("wants_whole_messages", choices.wants_messages);
  json.flag("regroups_cookies", choices.regroups_cookies);
  json.flag("strips_connection_fields", choices.strips_connection_fields);
  json.array("refuses", [&] {
    for (const std::string& kind : choices.refusals) json.text("", kind);
  });
}

void write_peer(JsonWriter& json, const PeerTraits& peer) {
  json.text("side", name_of(peer.side));
  json.text("product", peer.product);
  if (!peer.usual_status.empty()) json.text("usual_status", peer.usual_status);
  json.number("table_size", peer.table_size);
  json.number_or_null("most_continuation_frames", peer.most_continuations);
  json.flag("shows_fields", peer.is_proxy);
  json.flag("reorders_fields", peer.reorders_fields);
  const auto write_names = [&json](const char* key, const std::set<std::string>& names) {
    json.array(key, [&] {
      for (const std::string& name : names) json.text("", name);
    });
  };
  write_names("adds_to_requests", peer.added_to_requests);
  write_names("adds_to_responses", peer.added_to_responses);
}

void write_frames(JsonWriter& json, const std::vector<http2::LoggedFrame>& frames) {
  json.array("frames", [&] {
    for (const http2::LoggedFrame& frame : frames) {
      json.object("", [&] {
        json.flag("sent", frame.sent);
        json.text("frame", describe(http2::Frame{frame.header, frame.start}));
        json.number("length", frame.header.length);
        json.text("payload", to_hex(frame.start));
      });
    }
  });
}

void write_failure(JsonWriter& json, const Failure& failure, const std::string& rerun) {
  json.object("failure", [&] {
    json.text("kind", name_of(failure.kind));
    json.text("role", word_for(failure.role));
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
    json.text("rerun", rerun);
  });
}

void write_finding(JsonWriter& json, const Reported& finding) {
  json.text("id", finding.id);
  json.text("level", name_of(finding.level));
  json.text("title", sentence_of(finding));
  json.text("section", finding.failure.section);
  json.number("stories", finding.stories);
  json.text("format", finding.story.format);
  json.text("expected", finding.failure.expected);
  json.text("actual", finding.failure.actual);
  if (!finding.advice.empty()) json.text("fix", finding.advice);
  json.text("rerun", finding.rerun);
  if (finding.known) json.flag("known", true);
  json.array("other_symptoms", [&] {
    for (const std::string& symptom : finding.other_symptoms) json.text("", symptom);
  });
  if (finding.level == Finding::Level::failure) write_failure(json, finding.failure, finding.rerun);
  if (!finding.failure.frames.empty()) write_frames(json, finding.failure.frames);
  if (finding.story.cases.empty()) return;
  const std::string story = write_story(finding.story);
  json.verbatim("story", std::string_view(story).substr(0, story.size() - 1));
}

void write_implementation(JsonWriter& json, const Run& run, std::size_t index) {
  const Tested& tested = run.implementations[index];
  const Summary summary = summarise(run, index);
  json.text("name", tested.name);
  write_summary(json, summary);
  write_unchecked(json, summary.tally);
  if (tested.profile) {
    json.object("profile", [&] {
      write_choices(json, tested.profile->of(Role::decoder));
      if (tested.peer) json.object("peer", [&] { write_peer(json, *tested.peer); });
      json.object("encoder", [&] { write_choices(json, tested.profile->of(Role::encoder)); });
    });
  }
  json.array("findings", [&] {
    for (const Reported* finding : findings_of(run, index))
      json.object("", [&] { write_finding(json, *finding); });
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
    if (record.finding) json.text("finding", run.findings[*record.finding].id);
    if (!unchecked_aspects(record.result.tally).empty()) write_unchecked(json, record.result.tally);
    if (!record.annotations.empty()) return write_annotations(json, record);
    if (record.result.failure) write_failure(json, *record.result.failure, record.rerun);
  });
}

}  // namespace

std::string json_report(const Run& run) {
  JsonWriter json;
  json.object("", [&] {
    write_summary(json, summarise(run));
    if (run.interrupted) json.flag("interrupted", true);
    json.array("implementations", [&] {
      for (std::size_t index = 0; index < run.implementations.size(); ++index) {
        json.object("", [&] { write_implementation(json, run, index); });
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
