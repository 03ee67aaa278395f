#include <fmt/format.h>

#include "conformance/judge/replay.hpp"
#include "conformance/revisions/spec/spec.hpp"
#include "conformance/subject/in_process.hpp"
#include "conformance/suite/suite.hpp"

namespace hpackcheck::spec {

std::vector<ChangedVector> changed_vectors(const Report& report, const model::Format& format) {
  std::vector<ChangedVector> changed;
  if (!report.tables_differ) return changed;
  const auto revised = format.with_tables(report.tables);
  const auto model = make_model(revised.get());
  const auto all = [](const std::string&) { return true; };
  for_each_builtin_story(format, all, [&](const std::string& id, Story story) {
    // An encoder's case has no bytes that could change.
    std::erase_if(story.cases, [](const Case& each) { return each.tests_encoder(); });
    story.encoder.reset();
    const Result result = replay(story, {*model, format}, {.every_cutting = false});
    if (const auto& failure = result.failure) {
      changed.push_back(
          {id,
           {Finding::Kind::vector, report.line_of_change,
            fmt::format("{} would change: in case {}, expected {}; actual {}", id,
                        failure->case_index + 1, failure->expected, failure->actual)}});
    }
  });
  return changed;
}

}  // namespace hpackcheck::spec
