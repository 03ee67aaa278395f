// Each story of the sweeps must send what its title says.
#include "conformance/suite/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <map>
#include <set>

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
         (accepted + 1 == story.cases.size() && count_of(story, Expectation::reject) == 1);
}

BOOST_AUTO_TEST_CASE(sweeps_are_unique_and_as_intended) {
  // A plot that makes no fair story is dropped without a word, so only a count shows a new loss.
  const std::map<std::string, std::size_t> unbuilt_counts{
      {"rfc7541", 1},  {"hpack-05", 39}, {"hpack-04", 39}, {"hpack-2013-10-16", 0},
      {"delta-03", 0}, {"bohe-09", 26},  {"rfc9204", 4}};
  for (const model::Format* format : model::all_formats()) {
    // The intents are the RFCs'. A draft's own rules may give the same plot another verdict.
    const bool has_streams = format->properties().streams;
    const bool is_the_rfc = format == model::formats().front();
    std::set<std::string> offered;
    std::set<std::string> unbuilt;
    const auto wants = [&](const std::string& id) {
      BOOST_CHECK_MESSAGE(offered.insert(id).second, id << " is repeated");
      unbuilt.insert(id);
      return true;
    };
    for_each_story(*format, {wants, [&](const std::string& id, const Story& story, Intent intent) {
                               unbuilt.erase(id);
                               BOOST_CHECK_MESSAGE(
                                   !story.section.empty() && !story.description.empty(), id);
                               BOOST_CHECK_MESSAGE(
                                   !(is_the_rfc || has_streams) || is_as_intended(story, intent),
                                   id << " is not as intended");
                             }});
    // This padding opens with the code of a space, which would end the value.
    const std::set<std::string> unfair{"rfc7541/huffman/padding/0101000"};
    if (is_the_rfc) BOOST_TEST(unbuilt == unfair, boost::test_tools::per_element());
    const std::string& name = format->properties().name;
    BOOST_CHECK_MESSAGE(
        unbuilt.size() == unbuilt_counts.at(name),
        name << " drops " << unbuilt.size() << ": " << fmt::format("{}", fmt::join(unbuilt, " ")));
  }
}

}  // namespace
}  // namespace hpackcheck::sweeps
