#include "conformance/report/files/junit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "conformance/report/terminal.hpp"
#include "conformance/report/wording.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck {
namespace {

// XML cannot hold most control characters in any form, so `value` must be safe to print.
void set(pugi::xml_node node, const char* name, const std::string& value) {
  node.append_attribute(name) = value.c_str();
}

// Readers expect these to agree with the elements, and one element may stand for many stories.
void set_counts(pugi::xml_node node) {
  node.append_attribute("tests") = node.select_nodes(".//testcase").size();
  node.append_attribute("failures") = node.select_nodes(".//failure").size();
  node.append_attribute("errors") = 0;
  // The common schema has this count for a suite only.
  if (node.parent().type() != pugi::node_document) {
    node.append_attribute("skipped") = node.select_nodes(".//skipped").size();
  }
  double seconds = 0;
  for (const pugi::xpath_node& time : node.select_nodes(".//testcase/@time")) {
    seconds += time.attribute().as_double();
  }
  set(node, "time", fmt::format("{:.3f}", seconds));
}

pugi::xml_node add_suite(pugi::xml_node root, const std::string& name) {
  pugi::xml_node suite = root.append_child("testsuite");
  set(suite, "name", name);
  return suite;
}

pugi::xml_node add_test(pugi::xml_node suite, const std::string& id, double seconds = 0) {
  pugi::xml_node test = suite.append_child("testcase");
  set(test, "classname", suite.attribute("name").value());
  set(test, "name", escaped(id));
  set(test, "time", fmt::format("{:.6f}", seconds));
  return test;
}

void add_annotations(pugi::xml_node test, const std::vector<Annotation>& annotations) {
  const Annotation& first = annotations.front();
  set(test, "file", first.file);
  test.append_attribute("line") = first.line;
  const pugi::xml_node failure = test.append_child("failure");
  set(failure, "message", first.text());
  set(failure, "type", first.kind);
  std::string text;
  for (const Annotation& annotation : annotations) text += annotation.text() + "\n";
  failure.text() = text.c_str();
}

void skip(pugi::xml_node test, const std::string& why) {
  set(test.append_child("skipped"), "message", why);
}

void add_finding(pugi::xml_node test, const Reported& finding) {
  const pugi::xml_node failure = test.append_child("failure");
  set(failure, "message", title_of(finding));
  set(failure, "type",
      std::string(finding.level == Finding::Level::warning ? name_of(finding.level)
                                                           : name_of(finding.failure.kind)));
  failure.text() = show_finding(finding, {}).c_str();
}

// A finding fails one test, which is the first of its stories that is not known.
void add_record(pugi::xml_node suite, const Run& run, const Record& record,
                std::set<std::size_t>& reported) {
  const pugi::xml_node test = add_test(suite, record.id, record.seconds);
  if (record.known) {
    skip(test, "known failure: " + title_of(record));
  } else if (!record.annotations.empty()) {
    add_annotations(test, record.annotations);
  } else if (record.finding && reported.insert(*record.finding).second) {
    add_finding(test, run.findings[*record.finding]);
  } else if (record.finding) {
    skip(test, "fails for the same cause as " + run.findings[*record.finding].id);
  } else if (!record.result.unsupported.empty()) {
    skip(test, "unsupported: " + record.result.unsupported);
  }
}

// What no story stands for.
void add_remarks(pugi::xml_node root, const Run& run, std::size_t implementation) {
  const pugi::xml_node suite = add_suite(root, abridged(run.implementations[implementation].name));
  const auto has_passes = [&](const Unrecorded& stories) {
    return stories.implementation == implementation && stories.passed > 0;
  };
  if (std::any_of(run.unrecorded.begin(), run.unrecorded.end(), has_passes))
    add_test(suite, "the generated stories that passed");
  for (const Reported* finding : findings_of(run, implementation)) {
    if (finding->level != Finding::Level::warning) continue;
    const pugi::xml_node test = add_test(suite, finding->id);
    run.strict && !finding->known ? add_finding(test, *finding)
                                  : skip(test, "warning: " + title_of(*finding));
  }
  const Tally tally = summarise(run, implementation).tally;
  for (std::size_t at = 0; at < kAspectNames.size(); ++at) {
    if (tally.unchecked[at] > 0)
      skip(add_test(suite, std::string(kAspectNames[at])), "not checked");
  }
  if (suite.first_child().empty()) root.remove_child(suite);
}

void add_stale_entries(pugi::xml_node root, const std::vector<StaleEntry>& entries) {
  const pugi::xml_node suite = add_suite(root, "known-failures");
  for (const StaleEntry& stale : entries) {
    const pugi::xml_node failure = add_test(suite, stale.entry).append_child("failure");
    set(failure, "message", stale.message);
    set(failure, "type", "stale");
  }
}

}  // namespace

std::string junit_report(const Run& run) {
  pugi::xml_document document;
  const pugi::xml_node root = document.append_child("testsuites");
  set(root, "name", "hpackcheck");
  std::set<std::size_t> reported;
  for (std::size_t index = 0; index < run.implementations.size(); ++index) {
    const std::string name = abridged(run.implementations[index].name);
    for (const auto& [format, records, summary] : split_by_format(run, index)) {
      const pugi::xml_node suite = add_suite(root, (name + ".").append(format));
      for (const Record* record : records) add_record(suite, run, *record, reported);
    }
    add_remarks(root, run, index);
  }
  if (!run.stale_entries.empty()) add_stale_entries(root, run.stale_entries);
  for (const pugi::xml_node suite : root) set_counts(suite);
  set_counts(root);

  std::ostringstream text;
  document.save(text, "  ");
  return std::move(text).str();
}

}  // namespace hpackcheck
