#include "conformance/story/fuzz_input.hpp"

#include <boost/test/unit_test.hpp>

#include "conformance/support/hex/hex.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck {
namespace {

Story from(std::string_view hex) { return read_fuzz_input(from_hex(hex).value()); }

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
  const Story expected{
      .context = Context::response,
      .cases = {
          {.settings = {4096},
           .header_list_limit = 64,
           .wire = "\x82\x84",
           .headers = HeaderList(),
           .shorthand = {.repeats = 2, .fragment_lengths = {1, 0}}},
          {.wire = "",
           .headers = HeaderList{{"a", "b", true, ValueType::number, false, Indexing::always}},
           .shorthand = {.copies = 3, .numbered = true},
           .policy = {{EncoderPolicy::Huffman::when_shorter, Indexing::always}}}}};
  BOOST_TEST((from(hex) == expected));
  BOOST_TEST(to_hex(write_fuzz_input(expected)) == hex);
  BOOST_TEST(cuts_of(expected.cases[0]) == (std::vector<std::size_t>{1, 1, 2, 2}));
  BOOST_TEST(list_of(expected.cases[1], 1).back().value == "b7");
}

BOOST_AUTO_TEST_CASE(the_records_of_streams_mean_what_the_manual_says_and_nothing_elsewhere) {
  const std::string hex =
      "01"
      "050904"
      "01ffffffffffffffff3f"
      "0a02"
      "0c08"
      "0e03"
      "0f01"
      "00040000"
      "0b0f"
      "0d01"
      "0405"
      "0000";
  const Story expected{.cases = {{.wire = std::string(2, '\0'),
                                  .headers = HeaderList(),
                                  .shorthand = {.pace = 3, .delay = 1},
                                  .number = 8},
                                 {.wire = "",
                                  .headers = HeaderList(),
                                  .expect = Expectation::reject,
                                  .shorthand = {.repeats = 5, .reach = 1},
                                  .step = Step::increment}},
                       .options = {{CodecOption::held_sections, 4}},
                       .stream_settings = {(std::uint64_t{1} << 62) - 1, 2}};
  BOOST_TEST((read_fuzz_input(from_hex(hex).value(), true) == expected));
  BOOST_TEST(to_hex(write_fuzz_input(expected)) == hex);
  BOOST_TEST((from("010509040a0b0c0d0e0f000282") == from("01000282")));
}

BOOST_AUTO_TEST_CASE(steps_are_repeated_together_and_follow_the_latest_stream) {
  const Story story{
      .cases = {{.number = 100},
                {},
                {.step = Step::cancel},
                {.shorthand = {.repeats = 1, .reach = 2}, .step = Step::acknowledgment}}};
  std::vector<std::uint64_t> numbers;
  for_each_step(story, Role::encoder, [&](const Occurrence& step) {
    numbers.push_back(step.number);
    return true;
  });
  BOOST_TEST(numbers == (std::vector<std::uint64_t>{100, 4, 4, 12, 12}));
}

BOOST_AUTO_TEST_CASE(repetition_is_short_and_bounded) {
  BOOST_TEST(from("01"
                  "00"
                  "05616202"
                  "0263")
                 .cases.at(0)
                 .wire.value() == "abababc");
  BOOST_TEST(from("01"
                  "00"
                  "0361ffffffff0f")
                 .cases.at(0)
                 .wire->size() == kLargestExpansion + 1);
  const Story story{
      .cases = {{.wire = "start" + std::string(60000, 'a') + "end", .headers = HeaderList()}}};
  BOOST_TEST(write_fuzz_input(story).size() < 40U);
  BOOST_TEST((read_fuzz_input(write_fuzz_input(story)) == story));
}

BOOST_AUTO_TEST_CASE(any_octets_are_a_story_that_can_be_written_again) {
  Random random(1);
  for (int count = 0; count < 2000; ++count) {
    std::string input(random.below(40), '\0');
    for (char& octet : input) octet = static_cast<char>(random.below(random.one_in(2) ? 10 : 256));
    for (const bool has_streams : {false, true}) {
      const Story story = read_fuzz_input(input, has_streams);
      BOOST_TEST_REQUIRE((read_fuzz_input(write_fuzz_input(story), has_streams) == story),
                         to_hex(input));
    }
  }
}

}  // namespace
}  // namespace hpackcheck
