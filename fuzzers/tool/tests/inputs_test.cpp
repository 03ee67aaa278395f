#include <boost/test/unit_test.hpp>
#include <set>

#include "conformance/generate/random.hpp"
#include "conformance/implementation/in_process.hpp"
#include "conformance/runner/replay.hpp"
#include "conformance/story/hex.hpp"
#include "fuzzers/mutator/edits.hpp"
#include "fuzzers/targets/target.hpp"
#include "fuzzers/tool/stories.hpp"

namespace hpackcheck::fuzz {
namespace {

Connection from(std::string_view hex) { return read_connection(from_hex(hex).value()); }

// Each is the mutation of an earlier one.
std::vector<std::string> family_of(const Subject& subject, std::size_t count) {
  Random random(1);
  std::vector<std::string> inputs{""};
  while (inputs.size() < count) {
    const std::string parent = random.pick(inputs);
    inputs.push_back(mutate(subject, parent, random.next()));
  }
  return inputs;
}

// Users keep their inputs, so these octets must never change their meaning.
BOOST_AUTO_TEST_CASE(version_1_means_what_the_manual_says) {
  const std::string hex =
      "01"
      "050001"
      "018020"
      "0402"
      "0240"
      "0301"
      "0300"
      "00048284"
      "0705"
      "060f02610262"
      "0803"
      "09"
      "0000";
  Connection expected{
      .steps = {
          {.settings = {4096},
           .repeats = 2,
           .list_limit = 64,
           .fragment_lengths = {1, 0},
           .wire = "\x82\x84"},
          {.policy = {{EncoderPolicy::Huffman::when_shorter, EncoderPolicy::Indexing::always}},
           .fields = {{{"a", "b", true, ValueType::number}, EncoderPolicy::Indexing::always}},
           .copies = 3,
           .numbered = true}}};
  expected[Option::response] = 1;
  BOOST_TEST((from(hex) == expected));
  BOOST_TEST(to_hex(write_connection(expected)) == hex);
  BOOST_TEST(expected.steps[0].cuts() == (std::vector<std::size_t>{1, 1, 2, 2}));
  BOOST_TEST(expected.steps[1].list(1).back().field.value == "b7");
}

BOOST_AUTO_TEST_CASE(repetition_is_short_and_bounded) {
  BOOST_TEST(from("01"
                  "00"
                  "05616202"
                  "0263")
                 .steps.at(0)
                 .wire == "abababc");
  BOOST_TEST(from("01"
                  "00"
                  "0361ffffffff0f")
                 .steps.at(0)
                 .wire.size() == kLargestExpansion + 1);
  const Connection connection{.steps = {{.wire = "start" + std::string(60000, 'a') + "end"}}};
  BOOST_TEST(write_connection(connection).size() < 40U);
  BOOST_TEST((read_connection(write_connection(connection)) == connection));
}

BOOST_AUTO_TEST_CASE(any_octets_are_a_connection_that_can_be_written_again) {
  Random random(1);
  for (int count = 0; count < 2000; ++count) {
    std::string input(random.below(40), '\0');
    for (char& octet : input) octet = static_cast<char>(random.below(random.one_in(2) ? 10 : 256));
    const Connection connection = read_connection(input);
    BOOST_TEST_REQUIRE((read_connection(write_connection(connection)) == connection),
                       to_hex(input));
  }
}

BOOST_AUTO_TEST_CASE(mutation_alone_builds_valid_blocks_and_breaks_rules) {
  for (const model::Format* format : model::formats()) {
    std::size_t stored = 0;
    std::set<std::string> causes;
    for (const std::string& input : family_of({format}, 1500)) {
      for (const Case& each : story_of(read_connection(input), {format}).cases) {
        stored += each.table && !each.table->empty() ? 1 : 0;
        if (!each.error.empty()) causes.insert(each.error);
      }
    }
    BOOST_TEST(stored > 100U, format->properties().name << " stored in " << stored);
    BOOST_TEST(causes.size() >= 3U, format->properties().name);
  }
}

BOOST_AUTO_TEST_CASE(large_entries_are_stored_and_fit_a_short_input) {
  Random random(1);
  for (const model::Format* format : model::formats()) {
    std::size_t stored = 0;
    for (int round = 0; round < 200; ++round) {
      Connection connection;
      enlarge_block(connection, *format, random);
      const std::string input = write_connection(connection).substr(0, 2048);
      const std::vector<Case> cases = story_of(read_connection(input), {format}).cases;
      stored += std::any_of(cases.begin(), cases.end(), [](const Case& each) {
        return each.table && list_size(*each.table) > 1000;
      });
    }
    // BOHE, whose names are short, stores the fewest: about one in ten.
    BOOST_TEST(stored >= 10U, format->properties().name << " stored in " << stored);
  }
}

BOOST_AUTO_TEST_CASE(long_blocks_fit_a_short_input) {
  Random random(1);
  for (const model::Format* format : model::formats()) {
    const Instructions block = format->new_encoder()->encode({{"name", "value"}});
    std::size_t longest = 0;
    for (int round = 0; round < 30; ++round) {
      Connection connection{.steps = {{.wire = format->write(block, Context::request).value()}}};
      lengthen_block(connection, *format, random);
      const std::string input = write_connection(connection).substr(0, 2048);
      longest = std::max(longest, read_connection(input).steps.at(0).wire.size());
    }
    BOOST_TEST(longest > 2048U, format->properties().name << " reaches " << longest);
  }
}

BOOST_AUTO_TEST_CASE(the_stories_of_inputs_hold_for_our_codec) {
  const auto builtin = make_builtin();
  for (const Subject& subject : subjects()) {
    for (const std::string& input : family_of(subject, 200)) {
      const Story story = story_of(read_connection(input), subject);
      BOOST_TEST_REQUIRE(!replay(story, *subject.format, *builtin).failure,
                         subject.name() << " " << to_hex(input));
    }
  }
}

BOOST_AUTO_TEST_CASE(another_library_gets_no_case_that_it_may_refuse_instead) {
  // A field with an upper-case name, and then index 0.
  const Connection connection = from(
      "01"
      "000282"
      "000a"
      "0001410080");
  const model::Format* format = model::find_format("rfc7541");
  BOOST_TEST(story_of(connection, {format}).cases.size() == 2U);
  BOOST_TEST(story_of(connection, {.format = format, .has_options = false}).cases.size() == 1U);
}

}  // namespace
}  // namespace hpackcheck::fuzz
