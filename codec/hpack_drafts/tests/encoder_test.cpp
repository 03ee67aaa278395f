#include <boost/test/unit_test.hpp>
#include <random>

#include "codec/hpack_drafts/tests/connection.hpp"

namespace hpackcheck::codec::hpack_drafts::test {
namespace {

using namespace std::string_literals;

constexpr EncoderOptions kStoreAll{.policy = {Huffman::never, Indexing::always}};
constexpr Field kA{"a", "1"}, kB{"b", "2"}, kC{"c", "3"}, kD{"d", "4"};
constexpr Field kGet{":method", "GET"};

BOOST_AUTO_TEST_SUITE(hpack_drafts_encoder)

BOOST_AUTO_TEST_CASE(only_differences_are_sent) {
  for (const Format& format : kFormats) {
    const Connection connection(format);
    connection.send({kGet, kA, kB});
    BOOST_TEST(connection.send({kB, kGet, kA}).empty());
    BOOST_TEST(connection.send({kGet, kB}).size() == 1U);
    BOOST_TEST(connection.send({kGet, kA, kB}).size() == 1U);
  }
}

BOOST_AUTO_TEST_CASE(the_set_is_emptied_only_when_that_is_shorter) {
  const auto block_for = [](const Format& format, const std::vector<Field>& fields) {
    const Connection connection(format);
    connection.send({kA, kB, kC, kD});
    return connection.send(fields);
  };
  BOOST_TEST(block_for(kFormat05, {}) == "\x80");
  BOOST_TEST(block_for(kFormat05, {kA}) == "\x80\x84");
  BOOST_TEST(block_for(kFormat05, {kA, kB}) == "\x81\x82");
  BOOST_TEST(block_for(kFormat04, {kA}) == "\x80\x81\x82");
}

BOOST_AUTO_TEST_CASE(duplicates_share_one_entry) {
  for (const Format& format : kFormats) {
    const Connection connection(format);
    connection.send({kA, kA, kA});
    connection.send({kA, kA});
    BOOST_TEST(connection.decoder->table_size() == 34U);
    BOOST_TEST(connection.send({kA}).empty());
  }
}

BOOST_AUTO_TEST_CASE(only_a_wanted_reference_is_emitted_before_its_eviction) {
  const auto block_for = [](const std::vector<Field>& fields) {
    const Connection connection(kFormat05, kStoreAll);
    connection.resize(68);
    connection.send({kA, kB});
    return connection.send(fields);
  };
  const std::string literal = "\0\1c\1"s + "3";
  BOOST_TEST(block_for({kA, kB, kC}) == "\x82\x82" + literal);
  BOOST_TEST(block_for({kB, kC}) == literal);
}

BOOST_AUTO_TEST_CASE(a_static_entry_is_not_copied_against_the_policy) {
  const EncoderOptions options{.policy = {Huffman::never, Indexing::never}};
  const Connection copying(kFormat05, options);
  BOOST_TEST(copying.send({kGet}) == "\x42\3GET");
  copying.resize(0);
  BOOST_TEST(copying.send({kGet}) == "\x82");
  BOOST_TEST(Connection(kFormat20131016, options).send({kGet}) == "\x81");
}

BOOST_AUTO_TEST_CASE(a_field_overrides_the_policy) {
  const Connection connection(kFormat04, {.policy = {.indexing = Indexing::never}});
  connection.send({kA, {.name = "b", .value = "22", .indexing = Indexing::always}});
  BOOST_TEST(connection.decoder->table_size() == 35U);
}

BOOST_AUTO_TEST_CASE(a_right_guess_at_a_sensitive_value_looks_like_a_wrong_one) {
  for (const Format& format : kFormats) {
    const auto block_after = [&](std::string_view guess) {
      const Connection connection(format, kStoreAll);
      connection.send({{"key", guess}});
      std::string block = connection.send({{"key", "1234", true}});
      BOOST_TEST(connection.decoder->table_size() == 39U);
      return block;
    };
    BOOST_TEST(block_after("1234") == block_after("9999"));
  }
}

BOOST_AUTO_TEST_CASE(the_size_limit_stops_additions_under_a_larger_setting) {
  for (const Format& format : kFormats) {
    const Connection connection(format, {.policy = kStoreAll.policy, .table_size_limit = 70});
    connection.resize(0xffffffff);
    connection.send({kA, kB, kC, kGet});
    BOOST_TEST(connection.decoder->table_size() == 68U);
    connection.resize(70);
    connection.send({kC, kD});
    BOOST_TEST(connection.send({kC, kD}).empty());
  }
}

BOOST_AUTO_TEST_CASE(few_fields_in_a_small_table_stay_in_step) {
  const std::string large(150, 'x');
  const std::vector<Field> pool{kA, kB, kC, kD, kGet, {"a", "2"}, {"via", ""}, {"via", large}};
  std::mt19937 random(1);
  for (const Format& format : kFormats) {
    const Connection connection(format, {.table_size_limit = 300});
    for (int block = 0; block < 3000; ++block) {
      if (random() % 8 == 0) connection.resize(static_cast<std::uint32_t>(random() % 400));
      std::vector<Field> fields(random() % 9);
      for (Field& field : fields) {
        field = pool[random() % pool.size()];
        field.indexing = static_cast<Indexing>(random() % 3);
        field.never_indexed = random() % 16 == 0;
      }
      connection.send(fields);
      BOOST_REQUIRE_LE(connection.decoder->table_size(), 300U);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::hpack_drafts::test
