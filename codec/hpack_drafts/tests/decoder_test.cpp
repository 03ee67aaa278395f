#include <boost/test/unit_test.hpp>
#include <random>
#include <set>

#include "codec/hpack_drafts/number_set.hpp"
#include "codec/hpack_drafts/tests/blocks.hpp"
#include "codec/hpack_drafts/tests/connection.hpp"
#include "codec/tests/heap.hpp"
#include "codec/tests/support.hpp"

namespace hpackcheck::codec::hpack_drafts::test {
namespace {

using namespace std::string_literals;
using namespace testing;

std::string stored(char name) { return "\0\1"s + name + "\1v"; }

BOOST_AUTO_TEST_SUITE(hpack_drafts_decoder)

BOOST_AUTO_TEST_CASE(leftovers_follow_the_block_by_ascending_index) {
  const auto decoder = kFormat20131016.make_decoder({});
  decode(*decoder, indexed(5) + indexed(1) + stored('a') + stored('b') + stored('c'));
  decode(*decoder, indexed(2) + indexed(2));
  const Lines expected{"d=v", "c=v", "b=v", "a=v", ":method=GET", ":scheme=http"};
  BOOST_TEST(decode(*decoder, stored('d')) == expected, boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(nul_splits_a_value_on_request_before_05) {
  const std::string block = "\0\1a\4x\0\0y"s;
  const Lines whole{"a=x\0\0y"s};
  const Lines split{"a=x", "a=", "a=y"};
  for (const Format& format : kFormats) {
    BOOST_TEST(decode(*format.make_decoder({}), block) == whole);
    const auto decoder = format.make_decoder({.split_nul_values = true});
    const Lines& expected = format.name == kFormat05.name ? whole : split;
    BOOST_TEST(decode(*decoder, block) == expected);
    BOOST_TEST(decode(*decoder, "") == expected);
    BOOST_TEST(decoder->table_size() == 37U);
  }
}

BOOST_AUTO_TEST_CASE(a_leftover_over_the_limit_is_blamed_on_the_end_of_the_block) {
  const auto decoder = kFormat05.make_decoder({.limits = {.header_list = 34}});
  decode(*decoder, stored('a'));
  const Error error = decoder->decode(stored('b'), true, [](const Field&) {});
  BOOST_TEST((error == Error{Cause::header_list_too_large, 5}));
  BOOST_TEST(decode(*decoder, indexed(1)) == Lines{"a=v"});
}

BOOST_AUTO_TEST_CASE(number_set_agrees_with_a_tree) {
  std::mt19937_64 random(1);
  NumberSet<3> set;
  std::set<std::uint64_t> tree;
  std::uint64_t first = 0;
  std::uint64_t end = 1;
  for (int step = 0; step < 20'000; ++step) {
    const std::uint64_t stride = std::uint64_t{1} << random() % 14;
    end += random() % stride;
    if (random() % 200 == 0) first += random() % (end - first);
    set.move_window(first, end);
    tree.erase(tree.begin(), tree.lower_bound(first));

    const std::uint64_t number = end - 1 - random() % std::min(stride * stride, end - first);
    set.add(number);
    tree.insert(number);
    const std::uint64_t bound = first + random() % (end - first + 1);
    BOOST_REQUIRE_EQUAL(set.contains(std::min(bound, end - 1)),
                        tree.contains(std::min(bound, end - 1)));
    if (auto above = tree.lower_bound(bound); above == tree.begin()) {
      BOOST_REQUIRE(!set.last_below(bound));
    } else {
      BOOST_REQUIRE(set.last_below(bound) == *--above);
      set.remove(*above);
      tree.erase(above);
    }
    if (random() % 1000 == 0) {
      set.clear();
      tree.clear();
    }
  }
}

BOOST_AUTO_TEST_CASE(memory_follows_the_entries_held) {
  constexpr std::uint32_t kMebibyte = 1 << 20;
  const std::string churn = repeated("\0\0\0"s, 1 << 20);
  for (const Format& format : kFormats) {
    const std::size_t idle = heap_in_use() + 32 * 1024;
    const auto decoder = full_of_tiny_entries(format, kMebibyte / kTinyEntrySize);
    replay(*decoder, churn);
    BOOST_TEST(heap_in_use() < idle + kMebibyte);
    decoder->set_table_size_setting(64);
    decoder->set_table_size_setting(0xffffffff);
    BOOST_TEST(replay(*decoder, "").fields == 2U);
    BOOST_TEST(heap_in_use() < idle);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::hpack_drafts::test
