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
    const Story story = read_fuzz_input(input);
    BOOST_TEST_REQUIRE((read_fuzz_input(write_fuzz_input(story)) == story), to_hex(input));
  }
}

}  // namespace
}  // namespace hpackcheck
