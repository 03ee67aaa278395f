// Each story of the sweeps must send what its title says.
#include "conformance/generate/sweeps/sweeps.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <set>

#include "conformance/generate/labeller.hpp"

namespace hpackcheck::sweeps {
namespace {

std::size_t count_of(const Story& story, Expectation expect) {
  return std::count_if(story.cases.begin(), story.cases.end(),
                       [expect](const Case& each) { return each.expect == expect; });
}

bool is_as_intended(const Story& story, Intent intent) {
  const std::size_t accepted = count_of(story, Expectation::accept);
  if (intent == Intent::valid) return accepted == story.cases.size();
  if (intent == Intent::doubtful) return count_of(story, Expectation::either) > 0;
  return intent == Intent::any ||
         (accepted + 1 == story.cases.size() && story.cases.back().expect == Expectation::reject);
}

BOOST_AUTO_TEST_CASE(sweeps_are_unique_fair_and_as_intended) {
  for (const model::Format* format : model::formats()) {
    // The intents are RFC 7541's. A draft's own rules may give the same plot another verdict.
    const bool is_the_rfc = format == model::formats().front();
    std::set<std::string> offered;
    std::size_t built = 0;
    const auto wants = [&](const std::string& id) {
      BOOST_CHECK_MESSAGE(offered.insert(id).second, id << " is repeated");
      return true;
    };
    for_each_story(*format,
                   {wants, [&](const std::string& id, Story story, Intent intent) {
                      ++built;
                      BOOST_CHECK_MESSAGE(!story.section.empty() && !story.description.empty(), id);
                      BOOST_CHECK_MESSAGE(!is_the_rfc || is_as_intended(story, intent),
                                          id << " is not as intended");
                      BOOST_CHECK_MESSAGE(relabel(story, *format, Labeller::Detail::fields),
                                          id << " is unfair");
                    }});
    BOOST_TEST(built > (is_the_rfc ? offered.size() - 1 : offered.size() * 3 / 4));
  }
}

}  // namespace
}  // namespace hpackcheck::sweeps
