
#include <boost/test/unit_test.hpp>
#include <random>
#include <set>

#include "codec/hpack_drafts/number_set.hpp"
#include "codec/hpack_drafts/tests/connection.hpp"
#include "codec/tests/heap.hpp"

namespace hpackcheck::codec::hpack_drafts::test {
namespace {

using namespace std::string_literals;

constexpr std::uint32_t kMebibyte = 1 << 20;
constexpr std::size_t kTinyEntries = kMebibyte / 32;

std::string stored(char name) { return "\0\1"s + name + "\1v"; }

std::string indexed(std::uint64_t index) {
  char octets[hpack::kLongestInteger];
  return {octets, hpack::write_integer(octets, kIndexedField, index)};
}

std::string repeated(std::string_view octets, std::size_t count) {
  std::string all;
  while (count-- > 0) all += octets;
  return all;
}

struct Outcome {
  std::size_t fields = 0;
  std::size_t refusals = 0;
};

Outcome replay(Decoder& decoder, std::string_view block, std::size_t times = 1) {
  Outcome outcome;
  while (times-- > 0) {
    const Error error = decoder.decode(block, true, [&](const Field&) { ++outcome.fields; });
    if (error.cause == Cause::header_list_too_large) {
      ++outcome.refusals;
    } else if (error) {
      BOOST_FAIL(name_of(error.cause));
    }
  }
  return outcome;
}

// 1 MiB of empty entries, all of them referenced.
std::unique_ptr<Decoder> full_of_tiny_entries(const Format& format) {
  auto decoder = format.make_decoder({});
  decoder->set_table_size_setting(kMebibyte);
  replay(*decoder, repeated("\0\0\0"s, kTinyEntries));
  BOOST_REQUIRE_EQUAL(decoder->table_size(), kMebibyte);
  return decoder;
}

using testing::heap_in_use;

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

// A decoder that scanned its table or its references would take 10^10 steps over each of these.
BOOST_AUTO_TEST_SUITE(worst_cases)

constexpr std::size_t kRounds = 400'000;

BOOST_AUTO_TEST_CASE(emptying_the_references_of_a_large_table) {
  const auto decoder = full_of_tiny_entries(kFormat05);
  const std::string round = indexed(0) + indexed(kTinyEntries);
  BOOST_TEST(replay(*decoder, round, kRounds).fields == kRounds);
  BOOST_TEST(replay(*decoder, repeated(indexed(0), kRounds)).fields == 0U);
}

BOOST_AUTO_TEST_CASE(empty_blocks_with_references_far_apart) {
  const auto decoder = full_of_tiny_entries(kFormat04);
  std::string all_but_the_ends;
  for (std::size_t index = 1; index < kTinyEntries - 1; ++index) all_but_the_ends += indexed(index);
  BOOST_TEST(replay(*decoder, all_but_the_ends).fields == 2U);
  BOOST_TEST(replay(*decoder, "", kRounds).fields == 2 * kRounds);
}

BOOST_AUTO_TEST_CASE(refused_blocks_with_every_entry_referenced) {
  const auto decoder = full_of_tiny_entries(kFormat04);
  decoder->set_header_list_limit(64);
  const Outcome outcome = replay(*decoder, repeated(indexed(kTinyEntries / 2), 2), kRounds);
  BOOST_TEST(outcome.refusals == kRounds);
  BOOST_TEST(outcome.fields == 2 * kRounds);
  decoder->set_header_list_limit(kMebibyte);
  BOOST_TEST(replay(*decoder, "").fields == kTinyEntries);
}

BOOST_AUTO_TEST_CASE(splitting_stops_at_the_list_limit) {
  const auto decoder = kFormat20131016.make_decoder({.split_nul_values = true});
  decoder->set_table_size_setting(kMebibyte);
  const std::string value_of_nuls = "\xff\x80\x80\x03" + std::string(255 + 3 * 16384, '\0');
  const Outcome outcome = replay(*decoder, "\0\0"s + value_of_nuls + repeated("\x80", kRounds));
  BOOST_TEST(outcome.refusals == 1U);
  BOOST_TEST(outcome.fields == Limits().header_list / 32);
}

BOOST_AUTO_TEST_CASE(memory_follows_the_entries_held) {
  const std::string churn = repeated("\0\0\0"s, 1 << 20);
  for (const Format& format : kFormats) {
    const std::size_t idle = heap_in_use() + 32 * 1024;
    const auto decoder = full_of_tiny_entries(format);
    replay(*decoder, churn);
    BOOST_TEST(heap_in_use() < idle + kMebibyte);
    decoder->set_table_size_setting(64);
    decoder->set_table_size_setting(0xffffffff);
    BOOST_TEST(replay(*decoder, "").fields == 2U);
    BOOST_TEST(heap_in_use() < idle);
  }
}

BOOST_AUTO_TEST_SUITE_END()
BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::hpack_drafts::test
