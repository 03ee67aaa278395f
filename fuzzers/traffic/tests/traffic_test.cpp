#include "fuzzers/traffic/traffic.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>

#include "codec/common/matching.hpp"
#include "conformance/model/decoder.hpp"
#include "fuzzers/targets/connection.hpp"
#include "fuzzers/targets/pairing.hpp"
#include "fuzzers/targets/target.hpp"
#include "fuzzers/traffic/collisions.hpp"

namespace hpackcheck::traffic {
namespace {

BOOST_AUTO_TEST_CASE(a_recipe_survives_being_an_input_and_no_story_is_one) {
  const Recipe recipe{Scale::many_blocks, ~std::uint64_t{0}};
  BOOST_TEST((read_recipe(write_recipe(recipe)) == recipe));
  BOOST_TEST(!read_recipe(write_fuzz_input(read_fuzz_input(write_recipe(recipe)))));
  BOOST_TEST((read_recipe("traffic ") == Recipe()));
}

BOOST_AUTO_TEST_CASE(every_scale_is_due_within_half_a_minute_and_the_longest_seldom) {
  Schedule schedule;
  BOOST_TEST(!schedule.take_due());
  schedule.note_ordinary_input(30'000'000);
  std::array<unsigned, kScales> counts{};
  while (const std::optional<Scale> scale = schedule.take_due()) ++counts[static_cast<int>(*scale)];
  std::rotate(counts.begin(), counts.end() - 1, counts.end());  // The last scale is the shortest.
  BOOST_TEST(counts.back() > 0U);
  BOOST_TEST(std::is_sorted(counts.rbegin(), counts.rend()));

  schedule.note_traffic(Scale::hundreds, 1'000'000);
  schedule.note_ordinary_input(1'000'000);
  BOOST_TEST((schedule.take_due() == Scale::thousands));
}

BOOST_AUTO_TEST_CASE(traffic_holds_for_our_codec) {
  for (const mutation::Recipient& recipient : mutation::recipients()) {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
      for (const Scale scale : {Scale::hundreds, Scale::one_edge})
        BOOST_CHECK_NO_THROW(fuzz::find_target(recipient.name())->run(write_recipe({scale, seed})));
    }
  }
}

BOOST_AUTO_TEST_CASE(only_the_last_block_is_ever_rejected) {
  for (const model::Format* format : model::formats()) {
    std::size_t flawed = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      fuzz::Connection connection({format}, write_recipe({Scale::hundreds, seed}));
      const Story& heading = connection.story();
      model::Decoder decoder(fuzz::Pairing(*format, heading).model, heading.context);
      bool has_ended = false;
      connection.for_each_case([&](const Case& each) {
        BOOST_REQUIRE_MESSAGE(!has_ended, format->properties().name << " " << seed);
        for (const std::uint32_t setting : each.settings) decoder.resize(setting);
        has_ended = decoder.decode(*each.wire).findings.rejection() != nullptr;
        return true;
      });
      flawed += has_ended ? 1 : 0;
    }
    BOOST_TEST(flawed > 0U, format->properties().name);
  }
}

BOOST_AUTO_TEST_CASE(a_colliding_pair_is_two_strings_of_one_length_and_hash) {
  Random random(1);
  for (int round = 0; round < 4; ++round) {
    const auto& [one, other] = draw_colliding_pair(random);
    BOOST_TEST(one != other);
    BOOST_TEST(one.size() == other.size());
    BOOST_TEST(codec::hash_of(one) == codec::hash_of(other));
  }
}

}  // namespace
}  // namespace hpackcheck::traffic
