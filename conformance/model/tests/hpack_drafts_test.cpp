#include <boost/test/unit_test.hpp>
#include <random>

#include "conformance/model/tests/hpack_support.hpp"

namespace hpackcheck::model::hpack_test {
namespace {

const char* const kStoreAbCd = "00 0161 0162 00 0163 0164";

// Few names and values, so that duplicates, matches and evictions all come often.
HeaderList random_list(std::mt19937& random) {
  HeaderList fields(random() % 7);
  for (Field& field : fields) {
    field.name = random() % 2 == 0 ? "age" : "x";
    field.value = std::string(random() % 4 * 3, 'e');
  }
  return fields;
}

BOOST_AUTO_TEST_SUITE(model_hpack_drafts)

BOOST_AUTO_TEST_CASE(section_3_1_4_index_address_space) {
  BOOST_TEST(Connection("hpack-05").fields("81") == ":authority=");
  BOOST_TEST(Connection("hpack-04").fields("80") == ":authority=");
  BOOST_TEST(Connection("hpack-2013-10-16").fields("80") == ":host=");
  BOOST_TEST(Connection("hpack-05").fields("bc") == "www-authenticate=");
  BOOST_TEST(Connection("hpack-05").judge("bd") == "reject, index-out-of-range at 0");
  BOOST_TEST(Connection("hpack-04").judge("bb") == "reject, index-out-of-range at 0");
}

BOOST_AUTO_TEST_CASE(section_3_2_1_a_static_entry_is_copied) {
  Connection connection("hpack-04");
  BOOST_TEST(connection.fields("81 82") == ":method=GET :method=GET");
  BOOST_TEST(connection.table() == ":method=GET :method=GET");
  connection.decoder.resize(0);
  BOOST_TEST(connection.fields("81") == ":method=GET");
  BOOST_TEST(connection.references().empty());
}

BOOST_AUTO_TEST_CASE(section_3_2_1_a_static_entry_is_referenced_in_place) {
  Connection connection("hpack-2013-10-16");
  connection.decode("81");
  BOOST_TEST(connection.table().empty());
  BOOST_TEST(connection.fields("00 0161 0162") == "a=b :method=GET");
  BOOST_TEST(connection.fields("82") == "a=b");
}

BOOST_AUTO_TEST_CASE(section_3_2_1_indexing_toggles) {
  Connection connection("hpack-05");
  connection.decode(kStoreAbCd);
  BOOST_TEST(connection.fields("81") == "a=b");
  BOOST_TEST(connection.fields("81 81 81") == "c=d c=d a=b");
  BOOST_TEST(connection.fields("80").empty());
  BOOST_TEST(connection.table() == "c=d a=b");
}

BOOST_AUTO_TEST_CASE(section_3_2_2_leftover_references_come_by_ascending_index) {
  Connection connection("hpack-05");
  BOOST_TEST(connection.fields(kStoreAbCd) == "a=b c=d");
  BOOST_TEST(connection.fields("") == "c=d a=b");
}

BOOST_AUTO_TEST_CASE(section_3_3_eviction_removes_the_reference) {
  Connection connection("hpack-05");
  connection.decode(kStoreAbCd);
  connection.decoder.resize(67);
  BOOST_TEST(connection.references() == "c=d");
  BOOST_TEST(connection.fields("01 0165") == "c=e");
}

BOOST_AUTO_TEST_CASE(section_4_1_2_lengths_without_an_h_bit) {
  const Outcome outcome = Connection("hpack-2013-10-16").decode("44 80" + std::string(256, '6'));
  BOOST_TEST(show(outcome.fields) == ":path=" + std::string(128, 'f'));
}

BOOST_AUTO_TEST_CASE(section_4_1_2_bad_padding_is_only_an_objection) {
  const Outcome stray_bits = Connection("hpack-04").decode("42 84f77778fe");
  BOOST_TEST(verdict(stray_bits) == "either, huffman-padding-invalid at 5");
  BOOST_TEST(show(stray_bits.fields) == ":method=GET");
  BOOST_TEST(!stray_bits.findings.fields_uncertain);
  BOOST_TEST(stray_bits.findings.form_is_open);

  const Outcome also_long = Connection("hpack-04", {.string_length = 2}).decode("42 84f77778fe");
  BOOST_TEST(verdict(also_long) == "either, string-too-long at 1");
  BOOST_TEST(also_long.findings.form_is_open);

  const Outcome stray_octet = Connection("hpack-04").decode("42 85f77778ffff");
  BOOST_TEST(verdict(stray_octet) == "either, huffman-padding-too-long at 6");
  BOOST_TEST(stray_octet.findings.fields_uncertain);

  const Outcome eos = Connection("hpack-05").decode("42 84fffff73f");
  BOOST_TEST(verdict(eos) == "either, huffman-eos at 5");
  BOOST_TEST(eos.findings.state_uncertain);
}

BOOST_AUTO_TEST_CASE(section_4_3_a_name_index_may_be_sent_plus_one) {
  const Instructions literal{{.operation = Operation::literal, .number = {62}, .values = {{}}}};
  BOOST_TEST(*find_format("hpack-04")->write(literal, Context::request) == octets("3f00 00"));
  BOOST_TEST(*find_format("hpack-05")->write(literal, Context::request) == octets("3e 00"));
}

BOOST_AUTO_TEST_CASE(appendix_e_of_draft_04) {
  BOOST_TEST(Connection("hpack-04").fields("0284f77778ff 0783ce3177 06810f 0488db6d898b5a44b74f") ==
             ":method=GET :scheme=http :path=/ :authority=www.foo.com");
}

BOOST_AUTO_TEST_CASE(the_encoders_keep_duplicates_through_evictions) {
  for (const char* name : {"hpack-05", "hpack-04", "hpack-2013-10-16"}) {
    const Format& format = *find_format(name);
    const auto encoder = format.new_encoder();
    Decoder decoder(format, Context::response);
    std::mt19937 random(1);
    for (int block = 0; block < 2000; ++block) {
      if (block % 20 == 0) {
        const auto setting = static_cast<std::uint32_t>(random() % 250);
        encoder->resize(setting);
        decoder.resize(setting);
      }
      const HeaderList fields = random_list(random);
      const Outcome outcome =
          decoder.decode(format.write(encoder->encode(fields), Context::response).value());
      BOOST_TEST_REQUIRE(verdict(outcome) == "accept");
      BOOST_TEST_REQUIRE(show_sorted(outcome.fields) == show_sorted(fields));
    }
  }
}

BOOST_AUTO_TEST_CASE(every_format_states_the_same_topics) {
  const auto topics = [](const Format* format) {
    std::string text;
    for (const Rule& rule : format->properties().rules) text += rule.topic + "|";
    return text;
  };
  BOOST_TEST(!topics(formats().front()).empty());
  for (const Format* format : formats()) BOOST_TEST(topics(format) == topics(formats().front()));
}

BOOST_AUTO_TEST_CASE(only_equal_rules_are_worded_equally) {
  const std::vector<Rule>& published = find_format("rfc7541")->properties().rules;
  const std::vector<Rule>& draft = find_format("hpack-04")->properties().rules;
  BOOST_TEST_REQUIRE(published.size() == draft.size());
  for (std::size_t i = 0; i < draft.size(); ++i) {
    BOOST_TEST((published[i].statement == draft[i].statement) == (draft[i].topic == "entry size"));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::model::hpack_test
