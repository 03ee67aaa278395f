#include <boost/test/unit_test.hpp>
#include <string>
#include <utility>

#include "conformance/model/bohe09/format.hpp"
#include "conformance/model/bohe09/typed_text.hpp"
#include "conformance/model/tests/counted_runs.hpp"

namespace hpackcheck::model::counted_runs {
namespace {

struct Bohe : Connection {
  Bohe() : Connection(bohe09::format()) {}

  // Stores n=0, n=1 and so on.
  void fill(int count) {
    for (int item = 0; item < count; ++item) send({literal("n", std::to_string(item))});
  }
};

std::string result_of(std::string_view hex) { return listed(Bohe().receive(hex)); }

// A block whose one value, of the name "a", starts at offset 4.
Outcome receive_value(const std::string& hex) { return Bohe().receive("00 c0 0161" + hex); }

std::string refusal(const HeaderList& fields) {
  return bohe09::format().refusal(fields).value_or("none");
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(model_bohe09, Bohe)

BOOST_AUTO_TEST_CASE(compression_state_position_127_is_followed_by_0) {
  fill(129);
  BOOST_TEST(state().entry_count() == 128U);
  BOOST_TEST(listed(send({index(127), range(0, 1)})) == "n=127|n=128|n=1|");
}

BOOST_AUTO_TEST_CASE(compression_state_counts_each_value_but_a_name_once) {
  send({literal("date", "\u00d4"), clone(0x80, "\u00d4")});
  BOOST_TEST(state().table_size() == 8U);
  receive("00 80 00 41 8000 d901");  // Numbers count as their shortest form.
  BOOST_TEST(state().table_size() == 11U);
  BOOST_TEST(table() == "date=0|date=217|date=\u00d4|date=\u00d4|");
}

BOOST_AUTO_TEST_CASE(compression_state_the_cap_is_inclusive_and_renumbers_nothing) {
  decoder.resize(4);
  send({literal("a", "b"), literal("c", "d")});
  BOOST_TEST(table() == "c=d|a=b|");
  BOOST_TEST(listed(send({clone(0, "e"), range(1, 2)})) == "a=e|c=d|a=e|");
  decoder.resize(3);
  BOOST_TEST(table() == "a=e|");
  BOOST_TEST(listed(send({index(1)})) == "index-out-of-range@0");
}

BOOST_AUTO_TEST_CASE(compression_state_an_oversized_item_empties_the_cache_and_takes_no_position) {
  decoder.resize(4);
  BOOST_TEST(listed(send({literal("a", "b"), literal("a", "long")})) == "a=b|a=long|");
  BOOST_TEST(table().empty());
  BOOST_TEST(listed(send({literal("c", "d"), index(1)})) == "c=d|c=d|");
}

BOOST_AUTO_TEST_CASE(static_cache_nil_values_are_empty_text_and_nil_names_unallocated) {
  const HeaderList expected = {{"accept-patch", "", false, ValueType::text}};
  BOOST_TEST((receive("00 00 c7").fields == expected));
  BOOST_TEST(result_of("00 00 c8") == "index-out-of-range@0");
  BOOST_TEST(result_of("00 80 ff 00 01a4") == "index-out-of-range@0");
}

BOOST_AUTO_TEST_CASE(wire_format_faults_have_a_cause_and_an_offset) {
  BOOST_TEST(result_of("") == "truncated@0");
  BOOST_TEST(result_of("01 00 80") == "truncated@3");
  BOOST_TEST(result_of("00 00 80 00") == "trailing-octets@3");
  BOOST_TEST(result_of("00 20 80") == "reserved-bit-set@1");
  BOOST_TEST(result_of("00 60 80 81") == "reserved-bit-set@1");
  BOOST_TEST(result_of("00 80 80 20 01a4") == "reserved-bit-set@3");
  BOOST_TEST(result_of("00 c0 00") == "name-invalid@2");
  BOOST_TEST(result_of("00 c0 02 6141 00 01a4") == "name-invalid@4");
}

BOOST_AUTO_TEST_CASE(wire_format_is_written_back_as_it_was_read_and_annotated_throughout) {
  const std::string wire = octets("03  00 80  00 81  e0 0161 c1 8100ff 00  80 80 80 8000");
  BOOST_TEST(rewritten(wire) == wire);
  for (std::size_t length = 0; length <= wire.size(); ++length) {
    BOOST_TEST(octets_in_spans(wire.substr(0, length)) == length);
  }
}

BOOST_AUTO_TEST_CASE(wire_format_holds_1_to_256_groups_of_32) {
  BOOST_TEST(!can_write({}));
  BOOST_TEST(written(Instructions(8192, index(0x80))).starts_with(octets("ff 1f 80")));
  BOOST_TEST(!can_write(Instructions(8193, index(0x80))));
}

BOOST_AUTO_TEST_CASE(index_header_group_examples) {
  fill(1);
  BOOST_TEST(listed(receive("00  00 00")) == "n=0|");
  BOOST_TEST(listed(receive("00  01 00 80")) == "n=0|date=|");
}

BOOST_AUTO_TEST_CASE(index_range_header_group_examples) {
  fill(128);
  BOOST_TEST(listed(receive("00  40 00 04")) == "n=0|n=1|n=2|n=3|n=4|");
  BOOST_TEST(listed(receive("00  40 7f 81")) == "n=127|date=|:scheme=https|");
}

BOOST_AUTO_TEST_CASE(index_range_header_group_must_ascend_through_allocated_positions) {
  BOOST_TEST(result_of("00 40 00 00") == "range-invalid@0");
  BOOST_TEST(result_of("00 40 81 80") == "range-invalid@0");
  fill(1);
  BOOST_TEST(listed(receive("00 40 00 80")) == "index-out-of-range@0");
}

BOOST_AUTO_TEST_CASE(cloned_index_header_group_example) {
  send({literal("n", "0"), literal("foo", "bar")});
  BOOST_TEST(listed(receive("00  80 01 00 04 b84fb520")) == "foo=baz|");
  send({ephemeral(clone(1, "unstored"))});
  BOOST_TEST(table() == "foo=baz|foo=bar|n=0|");
}

BOOST_AUTO_TEST_CASE(literal_header_group_example_holds_once_its_length_is_corrected) {
  BOOST_TEST(result_of("00  c0 03 666f6f 00 02 b844d2") == "huffman-eof-missing@9");
  BOOST_TEST(result_of("00  c0 03 666f6f 00 03 b844d2") == "foo=bar|");
}

BOOST_AUTO_TEST_CASE(literal_header_group_long_lengths_are_objections) {
  const Outcome padded = receive_value("c0 808080808000");
  BOOST_TEST(objection_of(padded) == "integer-too-long@9");
  BOOST_TEST(listed(padded) == "a=|");
  BOOST_TEST(objection_of(receive_value("c0 8080808010")) == "integer-too-large@9");
  BOOST_TEST(objection_of(receive_value("c0 808004")) == "none");
  BOOST_TEST(objection_of(receive_value("c0 818004")) == "string-too-long@5");
  // 65537 codes of 25 bits take 204804 octets.
  BOOST_TEST(objection_of(receive_value("00 84c00c")) == "none");
  BOOST_TEST(objection_of(receive_value("00 85c00c")) == "string-too-long@5");
  BOOST_TEST(objection_of(send({literal("a", std::string(65537, 'e'))})) == "string-too-long@8");
}

BOOST_AUTO_TEST_CASE(header_values_timestamps_are_http_dates) {
  const std::pair<std::uint64_t, std::string> dates[] = {
      {0, "Thu, 01 Jan 1970 00:00:00 GMT"},
      {784111777000, "Sun, 06 Nov 1994 08:49:37 GMT"},
      {951782400007, "Tue, 29 Feb 2000 00:00:00.007 GMT"},
      {4398046511103, "Wed, 15 May 2109 07:35:11.103 GMT"},
      {UINT64_MAX, "Wed, 03 Apr 584556019 14:25:51.615 GMT"}};
  for (const auto& [value, text] : dates) {
    BOOST_TEST(bohe09::typed_text(ValueType::timestamp, value) == text);
    BOOST_TEST((bohe09::typed_value(ValueType::timestamp, text) == value));
  }
  for (const char* text :
       {"", "Mon, 06 Nov 1994 08:49:37 GMT", "Sun, 06 Nov 1994 08:49:37.000 GMT",
        "Wed, 31 Dec 1969 23:59:59 GMT", "Wed, 03 Apr 584556019 14:25:51.616 GMT"}) {
    BOOST_TEST(!bohe09::typed_value(ValueType::timestamp, text));
  }
}

BOOST_AUTO_TEST_CASE(uvarint_examples_and_bounds) {
  BOOST_TEST(listed(receive_value("41 d901 84c6ff9405")) == "a=217|a=1386210052|");
  BOOST_TEST(listed(receive_value("40 ffffffffffffffffff01")) == "a=18446744073709551615|");
  BOOST_TEST(listed(receive_value("40 ffffffffffffffffff82")) == "integer-too-large@14");
  BOOST_TEST(listed(receive_value("40 8080808080808080808000")) == "integer-too-long@14");
  BOOST_TEST((receive_value("40 00").verdict() == Verdict::accept));
  BOOST_TEST((receive_value("40 8000").verdict() == Verdict::either));
  BOOST_TEST(receive_value("40 8000").findings.form_is_open);
}

BOOST_AUTO_TEST_CASE(huffman_coding_example_and_endings) {
  BOOST_TEST(listed(receive_value("00 03 c45290")) == "a=\u00d4|");
  BOOST_TEST(listed(receive_value("00 01 a4")) == "a=|");
  BOOST_TEST(listed(receive_value("00 00")) == "huffman-eof-missing@5");
  BOOST_TEST(listed(receive_value("00 01 a5")) == "huffman-padding-invalid@6");
  BOOST_TEST(listed(receive_value("00 02 a400")) == "huffman-padding-too-long@7");
}

BOOST_AUTO_TEST_CASE(huffman_coding_must_give_valid_utf8) {
  BOOST_TEST(listed(send({literal("a", "\u0800\U0010ffff")})) == "a=\u0800\U0010ffff|");
  for (const char* hex : {"e09fbf", "eda080", "f08fbfbf", "f4908080"}) {
    BOOST_TEST(fault_of(Bohe().send({literal("a", octets(hex))})).starts_with("utf8-invalid"));
  }
  for (const char* hex : {"7f", "80", "c3", "c341"}) {
    BOOST_TEST(!can_write({literal("a", octets(hex))}));
  }
}

BOOST_AUTO_TEST_CASE(typed_fields_are_used_only_where_the_text_comes_back) {
  const HeaderList expected = {
      {"age", "7", false, ValueType::number},
      {"age", "07", false, ValueType::text},
      {"date", "Sun, 06 Nov 1994 08:49:37 GMT", false, ValueType::timestamp},
      {"etag", "\xff\x7f", false, ValueType::binary}};
  HeaderList untyped = expected;
  for (Field& field : untyped) field.type = ValueType::unstated;
  BOOST_TEST((round_trip(untyped).fields == expected));
}

BOOST_AUTO_TEST_CASE(compressor_uses_instances_and_ranges_but_stores_nothing_sensitive) {
  const HeaderList fields = {{"A", "1"}, {"a", "2"}, {"b", "3"}};
  BOOST_TEST(listed(round_trip(fields)) == "a=1|a=2|b=3|");
  BOOST_TEST(written(encoder->encode(fields)) == octets("00  40 00 01"));
  BOOST_TEST((encoder->encode({{"b", "3", true}}).front().storage == Storage::ephemeral));
}

BOOST_AUTO_TEST_CASE(compressor_refuses_what_no_block_can_say) {
  BOOST_TEST(refusal({}) == "empty-list");
  BOOST_TEST(refusal({{"a b", ""}}) == "name-invalid");
  BOOST_TEST(refusal({{std::string(256, 'a'), ""}}) == "name-invalid");
  BOOST_TEST(refusal({{"a", "\x7f"}}) == "value-not-representable");
  BOOST_TEST(refusal({{"a", "\x7f", false, ValueType::binary}}) == "none");
  BOOST_TEST(refusal({{"a", "\xff", false, ValueType::text}}) == "value-not-representable");
  BOOST_TEST(refusal({{"a", "+1", false, ValueType::number}}) == "value-not-representable");
}

BOOST_AUTO_TEST_CASE(compressor_fits_any_8192_fields) {
  HeaderList fields;
  for (int field = 0; field < 8192; ++field) fields.push_back({field % 2 == 0 ? "a" : "via", ""});
  BOOST_TEST(refusal(fields) == "none");
  BOOST_TEST(round_trip(fields).fields.size() == 8192U);
  fields.push_back({"a", ""});
  BOOST_TEST(refusal(fields) == "too-many-groups");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace hpackcheck::model::counted_runs
