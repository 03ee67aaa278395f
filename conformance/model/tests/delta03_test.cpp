#include <boost/test/unit_test.hpp>
#include <string>

#include "conformance/model/decoder.hpp"
#include "conformance/model/delta03/format.hpp"
#include "conformance/model/tests/counted_runs.hpp"

namespace hpackcheck::model::counted_runs {
namespace {

struct Delta : Connection {
  explicit Delta(const Format& format = delta03::format()) : Connection(format) {}

  Outcome send(Instructions instructions, std::uint64_t group = 0) {
    instructions.insert(instructions.begin(),
                        {.operation = Operation::select_group, .number = {group}});
    return Connection::send(instructions);
  }
};

std::string fault_in(std::string_view hex) { return fault_of(Delta().receive(hex)); }

}  // namespace

BOOST_FIXTURE_TEST_SUITE(model_delta03, Delta)

BOOST_AUTO_TEST_CASE(section_4_2_cookies_are_split_and_joined_last) {
  BOOST_TEST(listed(round_trip({{"Cookie", "a;; b "}, {"x", "c; d"}})) == "x=c; d|cookie=a; b; |");
  BOOST_TEST(table() == "x=c; d|cookie=b|cookie=a|cookie=|");
}

BOOST_AUTO_TEST_CASE(section_5_the_first_stored_entry_is_65) {
  BOOST_TEST(fault_of(Delta().send({index(65)})) == "index-out-of-range@1");
  send({literal("a", "b")});
  BOOST_TEST(listed(send({range(64, 65)})) == "connection=keep-alive|a=b|");
}

BOOST_AUTO_TEST_CASE(section_5_a_key_is_paid_for_once_while_it_is_shared) {
  send({literal("key", "1"), literal("key", "2"), clone(0, "3")});
  BOOST_TEST(state().table_size() == 9U);
  send({clone(65, "4")});
  BOOST_TEST(state().table_size() == 10U);
  decoder.resize(4);
  BOOST_TEST(table() == "key=4|");
  BOOST_TEST(state().table_size() == 4U);
}

BOOST_AUTO_TEST_CASE(section_5_the_byte_limit_is_inclusive) {
  decoder.resize(4);
  send({literal("a", "b"), literal("c", "d")});
  BOOST_TEST(table() == "c=d|a=b|");
  send({clone(65, "e")});  // Evicting a=b frees the key, so the clone pays for it.
  BOOST_TEST(table() == "a=e|c=d|");
}

BOOST_AUTO_TEST_CASE(section_5_the_entry_limit_is_inclusive) {
  send(Instructions(1025, clone(0, "")));
  BOOST_TEST(state().entry_count() == 1024U);
  BOOST_TEST(state().dynamic_index(1023) == 66U);

  const auto storeless = delta03::format_with_entry_limit(0);
  Delta other(*storeless);
  BOOST_TEST(listed(other.send({literal("a", "b")})) == "a=b|");
  BOOST_TEST(other.table().empty());
  BOOST_TEST(delta03::format_with_entry_limit(65535)->properties().entry_limit.value_or(0) ==
             65471U);
}

BOOST_AUTO_TEST_CASE(section_5_index_65535_is_followed_by_65) {
  for (int block = 0; block < 10; ++block) send(Instructions(6547, clone(0, "")));
  send({literal("last", ""), literal("first", "")});
  BOOST_TEST(state().dynamic_index(1) == 65535U);
  BOOST_TEST(state().dynamic_index(0) == 65U);
  BOOST_TEST(listed(send({index(65535), index(65)})) == "first=|last=|");
  BOOST_TEST(fault_of(send({range(65535, 65)})) == "range-invalid@1");
}

BOOST_AUTO_TEST_CASE(section_5_dynamic_indices_follow_an_edited_static_table) {
  Tables tables = delta03::format().tables();
  tables.static_entries.resize(2);
  const auto edited = delta03::format().with_tables(tables);
  Delta other(*edited);
  other.send({literal("a", "b")});
  BOOST_TEST(listed(other.send({index(2)})) == "a=b|");
}

BOOST_AUTO_TEST_CASE(section_6_faults_have_a_cause_and_an_offset) {
  BOOST_TEST(fault_in("ff") == "none");
  BOOST_TEST(fault_in("") == "truncated@0");
  BOOST_TEST(fault_in("00 00") == "truncated@2");
  BOOST_TEST(fault_in("00 00 01 0001 00") == "truncated@6");
  BOOST_TEST(fault_in("00 08") == "unknown-opcode@1");
  BOOST_TEST(fault_in("00 05 00 0000 00") == "truncated@6");
  BOOST_TEST(fault_in("00 05 00 0000 91") == "huffman-padding-invalid@5");
}

BOOST_AUTO_TEST_CASE(section_6_runs_are_written_back_as_they_were_cut) {
  const std::string wire = octets("00  00 00 0001  00 00 0002  07 00 90 90");
  BOOST_TEST(rewritten(wire) == wire);
  Instructions instructions(258, index(1));
  instructions.front() = {.operation = Operation::select_group};
  const std::string long_wire = written(instructions);
  BOOST_TEST(long_wire.starts_with(octets("00 00 ff")));
  BOOST_TEST(long_wire.ends_with(octets("0001  00 00 0001")));
}

BOOST_AUTO_TEST_CASE(section_6_what_the_wire_cannot_say_is_not_written) {
  const Instruction group{.operation = Operation::select_group};
  BOOST_TEST(!can_write({index(1)}));
  BOOST_TEST(!can_write({group, group}));
  BOOST_TEST(!can_write({group, index(65536)}));
  BOOST_TEST(!can_write({group, {.operation = Operation::size_update}}));
}

BOOST_AUTO_TEST_CASE(section_7_a_string_above_the_limit_is_an_objection) {
  const Outcome longest = send({clone(0, std::string(65536, 'e'))});
  BOOST_TEST(fault_of(longest) == "none");
  BOOST_TEST(objection_of(longest) == "none");
  const Outcome outcome = send({clone(0, std::string(65537, 'e'))});
  BOOST_TEST(objection_of(outcome) == "string-too-long@5");
  BOOST_TEST((outcome.verdict() == Verdict::either));
}

BOOST_AUTO_TEST_CASE(section_8_a_range_is_a_series_of_flips) {
  BOOST_TEST(listed(send({index(1), range(0, 2)})) == ":path=/|:scheme=https|");
}

BOOST_AUTO_TEST_CASE(section_8_ephemeral_toggles_change_no_state) {
  BOOST_TEST(listed(send({index(1), ephemeral(range(1, 2))})) == ":scheme=https|");
  BOOST_TEST(table() == ":scheme=http|");
  BOOST_TEST(listed(send({})) == ":scheme=http|");
}

BOOST_AUTO_TEST_CASE(section_9_members_are_stored_again_before_new_pairs) {
  BOOST_TEST(listed(send({index(3), literal("a", "b"), index(0)})) == "a=b|:path=/|:method=get|");
  BOOST_TEST(table() == "a=b|:method=get|:path=/|");
  BOOST_TEST(listed(state().reference_set()) == ":path=/|:method=get|");
}

BOOST_AUTO_TEST_CASE(section_9_a_block_cannot_refer_to_what_it_stores) {
  BOOST_TEST(fault_of(send({literal("", ""), index(65)})) == "index-out-of-range@5");
}

BOOST_AUTO_TEST_CASE(section_9_an_evicted_entry_leaves_every_group) {
  const auto small = delta03::format_with_entry_limit(2);
  Delta other(*small);
  other.send({literal("a", "b")});
  BOOST_TEST(listed(other.send({index(65)}, 1)) == "a=b|");
  BOOST_TEST(listed(other.send({literal("c", "d")}, 2)) == "c=d|");
  BOOST_TEST(listed(other.send({}, 1)).empty());
}

BOOST_AUTO_TEST_CASE(section_9_an_oversized_pair_clears_the_lru_and_takes_no_index) {
  decoder.resize(5);
  BOOST_TEST(listed(send({literal("a", "b"), clone(0, "c")})) == "a=b|:path=c|");
  BOOST_TEST(table().empty());
  send({literal("d", "e")});
  BOOST_TEST(state().dynamic_index(0) == 66U);
}

BOOST_AUTO_TEST_CASE(section_10_known_pairs_cost_a_range_and_then_nothing) {
  const HeaderList fields = {{"a", "1"}, {"b", "2"}, {"c", "3"}};
  round_trip(fields);
  BOOST_TEST(written(encoder->encode(fields)) == octets("00  02 00 0043 0041"));
  BOOST_TEST(written(encoder->encode(fields)) == octets("00"));
}

BOOST_AUTO_TEST_CASE(section_10_duplicates_and_sensitive_fields_are_not_stored) {
  BOOST_TEST(listed(round_trip({{"a", "b"}, {"a", "b"}, {"c", "d", true}})) == "a=b|a=b|c=d|");
  BOOST_TEST(table() == "a=b|");
}

BOOST_AUTO_TEST_CASE(section_11_2_the_second_request_is_read_and_rebuilt) {
  const std::string wire = octets(
      "01  05 00 0000 0886644f4dd8c14b25686eafca40"
      "04 01 002a cc89f6006644f4cf80eae0cc89e9ba2ad5fa09b32d7490  0046 ffa0ffa900"
      "02 01 0045 0043 004a 0047");
  const Instructions expected = {{.operation = Operation::select_group, .number = {1}},
                                 ephemeral(clone(0, "/s/http2_fractal.jpg")),
                                 clone(42, "http://http2-demo/http2_sample.html"),
                                 clone(70, "*/*"),
                                 range(67, 69),
                                 range(71, 74)};
  BOOST_TEST((parsed(wire) == expected));
  BOOST_TEST(written(expected) == wire);
  for (std::size_t length = 0; length <= wire.size(); ++length) {
    BOOST_TEST(octets_in_spans(wire.substr(0, length)) == length);
  }
}

BOOST_AUTO_TEST_CASE(appendices_b_and_c_have_a_code_for_every_octet) {
  std::string value;
  for (int octet = 0; octet < 256; ++octet) value.push_back(static_cast<char>(octet));
  for (const Context context : {Context::request, Context::response}) {
    Connection connection(delta03::format(), context);
    BOOST_TEST(listed(connection.round_trip({{"a", value}})) == "a=" + value + "|");
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace hpackcheck::model::counted_runs
