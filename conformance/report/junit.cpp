#include "conformance/report/junit.hpp"

#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "conformance/report/terminal.hpp"
#include "conformance/story/text.hpp"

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
  node.append_attribute("skipped") = node.select_nodes(".//skipped").size();
}

pugi::xml_node add_suite(pugi::xml_node root, const std::string& name) {
  pugi::xml_node suite = root.append_child("testsuite");
  set(suite, "name", name);
  return suite;
}

pugi::xml_node add_test(pugi::xml_node suite, const std::string& id) {
  pugi::xml_node test = suite.append_child("testcase");
  set(test, "classname", suite.attribute("name").value());
  set(test, "name", escaped(id));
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

void add_record(pugi::xml_node suite, const Record& record) {
  pugi::xml_node test = add_test(suite, record.id);
  if (record.known) {
    set(test.append_child("skipped"), "message", "known failure: " + title_of(record));
  } else if (!record.annotations.empty()) {
    add_annotations(test, record.annotations);
  } else if (record.result.failure) {
    const pugi::xml_node failure = test.append_child("failure");
    set(failure, "message", title_of(record));
    set(failure, "type", std::string(name_of(record.result.failure->kind)));
    failure.text() = show_failure(record, {}).c_str();
  } else if (!record.result.unsupported.empty()) {
    set(test.append_child("skipped"), "message", "unsupported: " + record.result.unsupported);
  }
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
  for (std::size_t index = 0; index < run.implementations.size(); ++index) {
    const std::string name = abridged(run.implementations[index].name);
    for (const auto& [format, records, summary] : split_by_format(run, index)) {
      const pugi::xml_node suite = add_suite(root, (name + ".").append(format));
      for (const Record* record : records) add_record(suite, *record);
    }
    const auto has_passes = [index](const Unrecorded& stories) {
      return stories.implementation == index && stories.passed > 0;
    };
    if (std::any_of(run.unrecorded.begin(), run.unrecorded.end(), has_passes)) {
      add_test(add_suite(root, name), "the generated stories that passed");
    }
  }
  if (!run.stale_entries.empty()) add_stale_entries(root, run.stale_entries);
  for (const pugi::xml_node suite : root) set_counts(suite);
  set_counts(root);

  std::ostringstream text;
  document.save(text, "  ");
  return std::move(text).str();
}

}  // namespace hpackcheck
