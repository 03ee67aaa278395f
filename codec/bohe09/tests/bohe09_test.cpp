#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <deque>
#include <string>
#include <vector>

#include "codec/bohe09/dynamic_cache.hpp"
#include "codec/bohe09/format.hpp"
#include "codec/bohe09/numeric.hpp"
#include "codec/bohe09/tables.hpp"
#include "codec/tests/support.hpp"

namespace hpackcheck::codec::bohe09 {
namespace {

using namespace testing;
using List = std::vector<Field>;

// The same whole and octet by octet.
std::string outcome_of_decoding(const std::string& hex, const Limits& limits = {}) {
  const std::string block = from_hex(hex);
  Collected sink;
  const Error error = kFormat.make_decoder({.limits = limits})->decode(block, true, sink);
  const Error in_pieces = decode_by_octet(*kFormat.make_decoder({.limits = limits}), block, sink);
  BOOST_TEST(outcome(in_pieces) == outcome(error));
  return outcome(error);
}

struct Connection {
  explicit Connection(const EncoderOptions& options = {}) : encoder(kFormat.make_encoder(options)) {
    decoder->set_header_list_limit(~std::uint64_t{0});
  }

  // Returns the block, having checked that the fields come back in order.
  std::string send(const List& list) {
    const Encoded encoded = encoder->encode(list);
    BOOST_TEST_REQUIRE(outcome(encoded.error) == "ok");
    received = {};
    BOOST_TEST_REQUIRE(outcome(decoder->decode(encoded.block, true, received)) == "ok");
    Collected sent;
    for (const Field& field : list) sent.on_field(field);
    BOOST_TEST((received.lines == sent.lines));
    return std::string(encoded.block);
  }

  std::string refusal_of(const List& list) const { return outcome(encoder->encode(list).error); }

  void set_cap(std::uint32_t cap) const {
    encoder->set_table_size_setting(cap);
    decoder->set_table_size_setting(cap);
  }

  // Fields n0: 0, n1: 1 and so on.
  List numbered_fields(int count) {
    List list;
    for (int i = 0; i < count; ++i) {
      const std::string_view name = names.emplace_back("n" + std::to_string(i));
      list.push_back({name, name.substr(1)});
    }
    return list;
  }

  std::unique_ptr<Encoder> encoder;
  std::unique_ptr<Decoder> decoder = kFormat.make_decoder({});
  Collected received;
  std::deque<std::string> names;
};

BOOST_AUTO_TEST_SUITE(bohe09_decoder)

BOOST_AUTO_TEST_CASE(errors_point_at_the_octet_at_fault) {
  const std::pair<const char*, const char*> cases[] = {
      {"00 20 80", "reserved-bit-set at 1"},
      {"00 c0 0161 20", "reserved-bit-set at 4"},
      {"00 40 ff ff", "range-invalid at 2"},
      {"00 41 8081 c7c8", "index-out-of-range at 4"},
      {"00 c0 02 4161", "name-invalid at 2"},
      {"00 c0 03 4161", "truncated at 5"},
      {"00 80 80 40 ffffffffffffffffff 02", "integer-too-large at 13"},
      {"00 80 80 40 80808080808080808080", "integer-too-long at 13"},
      {"00 80 80 00 01 00", "huffman-eof-missing at 6"},
      {"00 80 80 01 01a4", "truncated at 6"},
      {"00 00 80 00", "trailing-octets at 3"},
  };
  for (const auto& [hex, expected] : cases) BOOST_TEST(outcome_of_decoding(hex) == expected);
}

BOOST_AUTO_TEST_CASE(a_text_is_judged_by_utf8_then_padding_then_length) {
  const Limits limits{.string_length = 1};
  BOOST_TEST(outcome_of_decoding("00 80 80 00 04 e17ffa41", limits) == "utf8-invalid at 7");
  BOOST_TEST(outcome_of_decoding("00 80 80 00 03 b844d3", limits) ==
             "huffman-padding-invalid at 7");
  BOOST_TEST(outcome_of_decoding("00 80 80 00 03 b844d2", limits) == "string-too-long at 4");
  // One octet and the EOF take 50 bits at most.
  BOOST_TEST(outcome_of_decoding("00 80 80 00 07", limits) == "truncated at 5");
  BOOST_TEST(outcome_of_decoding("00 80 80 00 08", limits) == "string-too-long at 4");
}

BOOST_AUTO_TEST_CASE(ranges_are_still_checked_once_the_list_is_refused) {
  const auto decoder = kFormat.make_decoder({});
  std::size_t emitted = 0;
  const auto count = [&](const Field& field) { emitted += size_of({field.name, field.value}); };
  const std::string group = "9f" + repeated("80 5f" + repeated("00", 32), 32);
  BOOST_TEST_REQUIRE(!decoder->decode(from_hex("03" + repeated(group, 4)), true, count));

  const std::string ranges = from_hex("ff" + repeated("5f" + repeated("00c7", 32), 256));
  emitted = 0;
  BOOST_TEST(outcome(decoder->decode(ranges, true, count)) == "header-list-too-large at 4");
  BOOST_TEST(emitted <= Limits{}.header_list);
  BOOST_TEST(emitted + size_of({kStaticCache[0].name, "0"}) > Limits{}.header_list);
  const std::string bad_last_range = ranges.substr(0, ranges.size() - 1) + "\xc8";
  BOOST_TEST(outcome(decoder->decode(bad_last_range, true, count)) ==
             "index-out-of-range at 16639");
}

BOOST_AUTO_TEST_CASE(the_largest_value_comes_back_from_fragments) {
  Connection connection;
  const std::string text(Limits{}.string_length, 'e');
  const std::string block = connection.send(List(32, {"a", text, false, {}, Indexing::never}));
  BOOST_TEST(block.starts_with(from_hex("00 e0 0161 1f")));
  Collected sink;
  BOOST_TEST(outcome(decode_in_pieces(*connection.decoder, block, sink, [] { return 1000; })) ==
             "ok");
  BOOST_TEST((sink.lines == connection.received.lines));
}

BOOST_AUTO_TEST_CASE(a_value_is_not_kept_past_the_cap) {
  Value value;
  value.start(ValueType::binary);
  for (int i = 0; i < 32; ++i) value.add(std::string(1000, 'x'), 1000, 2500);
  BOOST_TEST(value.size() == 32000U);
  BOOST_TEST(value.packed().size() < 2500U);
}

BOOST_AUTO_TEST_CASE(memory_follows_the_entries_held) {
  DynamicCache cache;
  const auto store = [&](std::size_t size, int times) {
    Value value;
    value.start(ValueType::binary);
    value.add(std::string(size, 'x'), size, cache.cap());
    while (times-- > 0) cache.store("a", value);
  };
  store(60'000, 1000);
  BOOST_TEST(cache.size() == 128 * 60'000 + 1U);
  BOOST_TEST(cache.memory() < 3 * cache.size());
  store(10, 128);
  BOOST_TEST(cache.memory() <= 256 * 1024U);
  store(60'000, 128);
  cache.set_cap(0);
  BOOST_TEST(cache.memory() == 0U);
}

BOOST_AUTO_TEST_CASE(any_timestamp_has_a_text_that_reads_back) {
  const std::pair<std::uint64_t, std::string_view> cases[] = {
      {1, "Thu, 01 Jan 1970 00:00:00.001 GMT"},
      {951'782'400'000, "Tue, 29 Feb 2000 00:00:00 GMT"},
      {std::uint64_t{1} << 49, "Sun, 05 Mar 19809 11:03:41.312 GMT"},
      {~std::uint64_t{0}, "Wed, 03 Apr 584556019 14:25:51.615 GMT"},
  };
  for (const auto& [value, text] : cases) {
    NumericText room;
    BOOST_TEST(format_numeric(ValueType::timestamp, value, room) == text);
    BOOST_TEST((parse_numeric(ValueType::timestamp, text) == value));
  }
}

BOOST_AUTO_TEST_SUITE_END()
BOOST_FIXTURE_TEST_SUITE(bohe09_encoder, Connection)

BOOST_AUTO_TEST_CASE(a_value_is_typed_only_if_it_comes_back_exactly) {
  using enum ValueType;
  const std::pair<const char*, ValueType> cases[] = {
      {"0", number},
      {"18446744073709551615", number},
      {"18446744073709551616", text},
      {"007", text},
      {"1 ", text},
      {"", text},
      {"Mon, 21 Oct 2013 20:13:21 GMT", timestamp},
      {"Tue, 21 Oct 2013 20:13:21 GMT", text},
      {"Mon, 21 Oct 2013 20:13:21.000 GMT", text},
      {"Mon, 21 Oct 2013 20:13:60 GMT", text},
      {"Fri, 29 Feb 2013 00:00:00 GMT", text},
      {"Wed, 31 Dec 1969 23:59:59 GMT", text},
      {"Wed, 03 Apr 584556019 14:25:51.616 GMT", text},
      {"\xc3\x94\xe2\x82\xac\xf4\x8f\xbf\xbf", text},
      {"\xed\xa0\x80", binary},
      {"\xc0\x80", binary},
      {"\x7f\xc3", binary},
  };
  for (const auto& [value, type] : cases) {
    send({{"a", value}});
    BOOST_TEST((received.types[0] == type), value);
  }
}

BOOST_AUTO_TEST_CASE(a_stated_type_is_kept_whatever_the_caches_hold) {
  for (const ValueType type : {ValueType::number, ValueType::text, ValueType::binary}) {
    send({{"a", "1", false, type}});
    BOOST_TEST((received.types[0] == type));
  }
  send({{":path", "/", false, ValueType::binary}});
  BOOST_TEST((received.types[0] == ValueType::binary));
}

BOOST_AUTO_TEST_CASE(a_refusal_names_the_field_and_changes_nothing) {
  const Field good{"Foo", "bar"};
  BOOST_TEST(refusal_of({}) == "empty-list at 0");
  BOOST_TEST(refusal_of({good, {"", "1"}}) == "name-invalid at 1");
  BOOST_TEST(refusal_of({good, good, {"a", "\x7f"}}) == "value-not-representable at 2");
  BOOST_TEST(refusal_of({good, {"a", "\xff", false, ValueType::text}}) ==
             "value-not-representable at 1");
  BOOST_TEST(encoder->encode(List{good}).block == from_hex("00 c0 03666f6f 00 03b844d2"));
}

BOOST_AUTO_TEST_CASE(ranges_are_used_where_they_are_shorter) {
  const List list = numbered_fields(9);
  send(list);
  BOOST_TEST(send(list) == from_hex("00 40 0008"));
  BOOST_TEST(send({list[8], list[0], list[1], list[2], list[7]}) == from_hex("00 04 0800010207"));
  BOOST_TEST(send({list[6], list[7], list[0], list[1], list[2], list[3], list[8]}) ==
             from_hex("01 41 0607 0003 00 08"));
}

BOOST_AUTO_TEST_CASE(neighbours_of_one_name_share_a_value) {
  const List list = {{"a", "1"}, {"a", "2"}};
  BOOST_TEST(send(list) == from_hex("00 c0 0161 41 01 02"));
  BOOST_TEST(send(list) == from_hex("00 00 00"));
  BOOST_TEST(send({list[0]}) == from_hex("00 80 00 40 01"));
}

BOOST_AUTO_TEST_CASE(a_sensitive_value_is_neither_stored_nor_looked_up) {
  send({{"a", "1"}, {"a", "2"}});
  const std::uint64_t size = decoder->table_size();
  const Field secret{"a", "2", true, {}, Indexing::always};
  BOOST_TEST(send({{"a", "1", false, {}, Indexing::never}, secret}) ==
             from_hex("00 a1 004001 004002"));
  BOOST_TEST(send({{":path", "/", true}}) == from_hex("00 a0 8b 00 021d20"));
  BOOST_TEST(decoder->table_size() == size);
}

BOOST_AUTO_TEST_CASE(a_field_overrides_the_policy) {
  encoder->set_policy({.indexing = Indexing::never});
  BOOST_TEST(send({{"a", "1"}, {"a", "2", false, {}, Indexing::always}}) ==
             from_hex("01 e0 0161 4001 c0 0161 4002"));
}

BOOST_AUTO_TEST_CASE(storing_ceases_at_the_table_size_limit) {
  Connection limited({.policy = {.indexing = Indexing::always}, .table_size_limit = 10});
  limited.send(numbered_fields(50));
  BOOST_TEST(limited.decoder->table_size() == 9U);
  limited.set_cap(6);
  BOOST_TEST(limited.send({{"n0", "0"}}) == from_hex("00 c0 026e30 4000"));
  BOOST_TEST(limited.decoder->table_size() == 6U);
}

BOOST_AUTO_TEST_CASE(any_8192_fields_fit_and_more_may_be_too_many_groups) {
  // Every other field is an index, so the compressed block would need a group for each.
  List list = numbered_fields(8193);
  for (std::size_t at = 1; at < list.size(); at += 2) list[at] = {":path", "/"};
  send({{"kept", "1"}});
  BOOST_TEST(refusal_of(list) == "too-many-groups at 8192");
  list.pop_back();
  send(list);
  BOOST_TEST(send({{"kept", "1"}, {"n0", "0"}}) == from_hex("01 00 00 c0 026e30 4000"));
}

BOOST_AUTO_TEST_CASE(instances_let_far_more_fields_fit) {
  List list(256 * 32 * 32, {"a", "1"});
  send(list);
  list.push_back({"a", "1"});
  BOOST_TEST(refusal_of(list) == "too-many-groups at 262144");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::bohe09
