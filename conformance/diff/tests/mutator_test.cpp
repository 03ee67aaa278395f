#include <boost/test/unit_test.hpp>
#include <set>

#include "conformance/diff/generate/generator.hpp"
#include "conformance/diff/mutate/edits.hpp"
#include "conformance/diff/mutate/expansion.hpp"
#include "conformance/judge/replay.hpp"
#include "conformance/subject/in_process.hpp"
#include "conformance/support/hex/hex.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::mutation {
namespace {

// Each is the mutation of an earlier one.
std::vector<std::string> family_of(const Recipient& recipient, std::size_t count) {
  Random random(1);
  std::vector<std::string> inputs{""};
  while (inputs.size() < count) {
    Story story = recipient.read(random.pick(inputs));
    if (recipient.has_streams() && random.one_in(8))
      cross(story, recipient.read(random.pick(inputs)), recipient, random);
    mutate(story, recipient, random);
    inputs.push_back(write_fuzz_input(story));
  }
  return inputs;
}

BOOST_AUTO_TEST_CASE(mutation_alone_builds_valid_blocks_and_breaks_rules) {
  for (const model::Format* format : model::formats()) {
    std::size_t stored = 0;
    std::set<std::string> causes;
    for (const std::string& input : family_of({format}, 1500)) {
      for (const Case& each : spelt_out(read_fuzz_input(input), {format}).cases) {
        stored += each.table && !each.table->empty() ? 1 : 0;
        if (!each.error.empty()) causes.insert(each.error);
      }
    }
    BOOST_CHECK_MESSAGE(stored > 100U, format->properties().name << " stored in " << stored);
    BOOST_TEST(causes.size() >= 3U, format->properties().name);
  }
}

BOOST_AUTO_TEST_CASE(edits_of_a_plot_refer_to_entries_and_break_the_rules_of_streams) {
  const Recipient recipient{model::find_format("rfc9204")};
  Random random(1);
  std::vector<Story> valid{{.cases = {case_with(std::string(2, '\0'))}}};
  std::set<std::string> causes;
  std::size_t references = 0;
  for (int round = 0; round < 1500; ++round) {
    Story story = random.pick(valid);
    if (!edit_plot(story, *recipient.format, random)) continue;
    const Case last = spelt_out(story, recipient).cases.back();
    causes.insert(last.error);
    if (last.error.empty()) valid.push_back(story);
    references += last.headers && last.wire->front() != 0 ? 1 : 0;
  }
  BOOST_TEST(references > 20U);
  for (const char* cause : {"too-many-blocked-streams", "entry-too-large", "entry-evicted"}) {
    BOOST_TEST(causes.contains(cause), cause);
  }
}

BOOST_AUTO_TEST_CASE(a_story_with_streams_survives_being_an_input) {
  const model::Format* format = model::find_format("rfc9204");
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    for (const Flavour flavour : {Flavour::encoded, Flavour::nearly_valid, Flavour::lists}) {
      const Story story = generate_story(*format, flavour, seed);
      const Recipient recipient{format, role_of(story)};
      const Story again =
          spelt_out(recipient.read(write_fuzz_input(as_input(story, recipient))), recipient);
      BOOST_TEST_REQUIRE((again.stream_settings == story.stream_settings));
      BOOST_TEST_REQUIRE(again.cases.size() == story.cases.size());
      for (std::size_t at = 0; at < story.cases.size(); ++at) {
        const Case& one = story.cases[at];
        const Case& other = again.cases[at];
        BOOST_TEST_REQUIRE(
            (one.step == other.step && one.number == other.number && one.wire == other.wire &&
             one.headers == other.headers && one.expect == other.expect),
            seed << " " << at);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(large_entries_are_stored_and_fit_a_short_input) {
  Random random(1);
  for (const model::Format* format : model::formats()) {
    std::size_t stored = 0;
    for (int round = 0; round < 200; ++round) {
      Story story;
      enlarge_block(story, *format, random);
      const std::string input = write_fuzz_input(story).substr(0, 2048);
      const std::vector<Case> cases = spelt_out(read_fuzz_input(input), {format}).cases;
      stored += std::any_of(cases.begin(), cases.end(), [](const Case& each) {
        return each.table && list_size(*each.table) > 1000;
      });
    }
    // BOHE, whose names are short, stores the fewest: about one in ten.
    BOOST_CHECK_MESSAGE(stored >= 10U, format->properties().name << " stored in " << stored);
  }
}

BOOST_AUTO_TEST_CASE(long_blocks_fit_a_short_input) {
  Random random(1);
  for (const model::Format* format : model::formats()) {
    const Instructions block = format->new_encoder()->encode({{"name", "value"}});
    std::size_t longest = 0;
    for (int round = 0; round < 30; ++round) {
      Story story{.cases = {{.wire = format->write(block, Context::request).value()}}};
      lengthen_block(story, *format, random);
      const std::string input = write_fuzz_input(story).substr(0, 2048);
      longest = std::max(longest, read_fuzz_input(input).cases.at(0).wire->size());
    }
    BOOST_CHECK_MESSAGE(longest > 2048U, format->properties().name << " reaches " << longest);
  }
}

BOOST_AUTO_TEST_CASE(the_stories_of_inputs_hold_for_our_codec) {
  const auto builtin = make_codec();
  for (const Recipient& recipient : recipients()) {
    for (const std::string& input : family_of(recipient, 200)) {
      const Story story = spelt_out(recipient.read(input), recipient);
      BOOST_REQUIRE_MESSAGE(!replay(story, {*builtin, *recipient.format}).failure,
                            recipient.name() << " " << to_hex(input));
    }
  }
}

BOOST_AUTO_TEST_CASE(another_library_gets_no_case_that_it_may_refuse_instead) {
  // A field with an upper-case name, and then index 0.
  const Story story = {.cases = {case_with("\x82"), case_with(from_hex("0001410080").value())}};
  const model::Format* format = model::find_format("rfc7541");
  BOOST_TEST(spelt_out(story, {format}).cases.size() == 2U);
  BOOST_TEST(spelt_out(story, {.format = format, .has_options = false}).cases.size() == 1U);
}

}  // namespace
}  // namespace hpackcheck::mutation
