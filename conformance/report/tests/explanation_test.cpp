#include "conformance/report/explanation.hpp"

#include <boost/test/unit_test.hpp>
#include <set>

#include "conformance/suite/suite.hpp"
#include "hpackcheck/codec/error.hpp"

namespace hpackcheck {
namespace {

BOOST_AUTO_TEST_CASE(the_vectors_reach_every_cause_and_can_be_explained) {
  std::set<std::string> causes;
  for (const model::Format* format : model::all_formats()) {
    for_each_vector(*format, [&](const std::string& id, const Story& story) {
      bool rejects = false;
      for (const Case& each : story.cases) {
        causes.insert(each.error);
        rejects |= each.wire && !each.error.empty();
      }
      const auto explainer = explainer_for(story, *format, {}, [](std::string_view) {});
      for (std::size_t index = 0; index < story.cases.size(); ++index)
        explainer->add_case(story.cases[index], index, true);
      BOOST_TEST(explainer->has_rejected() == rejects, id);
    });
  }
  for (const codec::Cause cause : codec::causes()) {
    // These need an option, or megabytes of input; the codec's own tests have them.
    if (cause == codec::Cause::group_out_of_range || cause == codec::Cause::too_many_groups ||
        cause == codec::Cause::held_sections_too_large)
      continue;
    BOOST_TEST(causes.contains(std::string(name_of(cause))), name_of(cause));
  }
}

}  // namespace
}  // namespace hpackcheck
