#include <boost/test/unit_test.hpp>

#include "conformance/model/tests/hpack_support.hpp"

namespace hpackcheck::model::hpack_test {
namespace {

struct Rfc7541 : Connection {
  explicit Rfc7541(Limits limits = {}) : Connection("rfc7541", limits) {}

  const Format& format() const { return decoder.format(); }
  std::string written(const Instructions& instructions) const {
    return format().write(instructions, Context::request).value_or("unwritable");
  }
};

const char* const kStoreAb = "40 0161 0162";
const char* const kStoreCd = "40 0163 0164";

BOOST_FIXTURE_TEST_SUITE(model_rfc7541, Rfc7541)

BOOST_AUTO_TEST_CASE(section_2_3_3_dynamic_entries_follow_static_ones) {
  BOOST_TEST(fields("82 bd") == ":method=GET www-authenticate=");
  decode(kStoreAb);
  decode(kStoreCd);
  BOOST_TEST(fields("be bf") == "c=d a=b");
  BOOST_TEST(judge("be c0") == "reject, index-out-of-range at 1");
  BOOST_TEST(Rfc7541().judge("7e 00") == "reject, index-out-of-range at 0");
}

BOOST_AUTO_TEST_CASE(section_3_1_the_first_fault_stands) {
  BOOST_TEST(Rfc7541().judge("80 ff") == "reject, index-zero at 0");
  BOOST_TEST(Rfc7541().judge("80 3f808080808000") == "reject, index-zero at 0");
  BOOST_TEST(Rfc7541().judge("3f808080808000 80") ==
             "reject, integer-too-long at 5, index-zero at 7");
  BOOST_TEST(Rfc7541({.string_length = 1}).judge("7e 026162") == "reject, index-out-of-range at 0");
}

BOOST_AUTO_TEST_CASE(section_4_2_size_updates_open_a_block) {
  BOOST_TEST(judge("20 3fe11f 82") == "accept");
  BOOST_TEST(judge("20 21 22 82") == "either");
  BOOST_TEST(judge("82 20") == "reject, size-update-after-field at 1");
}

BOOST_AUTO_TEST_CASE(section_4_2_a_raised_setting_changes_nothing_by_itself) {
  decoder.resize(8192);
  BOOST_TEST(judge("82") == "accept");
  BOOST_TEST(decoder.state().maximum_size() == 4096U);
  BOOST_TEST(judge("3fe13f") == "accept");
  BOOST_TEST(decoder.state().maximum_size() == 8192U);
}

BOOST_AUTO_TEST_CASE(section_4_2_entries_that_do_not_fit_need_an_update) {
  decode(kStoreAb);
  decoder.resize(33);
  BOOST_TEST(Rfc7541(*this).judge("") == "reject, size-update-missing at 0");
  BOOST_TEST(Rfc7541(*this).judge("82") == "reject, size-update-missing at 0");
  BOOST_TEST(judge("3f02 82") == "accept");
  BOOST_TEST(table().empty());
}

BOOST_AUTO_TEST_CASE(section_4_2_entries_that_fit_leave_a_choice) {
  decode(kStoreAb);
  decoder.resize(34);
  const Outcome static_only = Rfc7541(*this).decode("82");
  BOOST_TEST(verdict(static_only) == "either, size-update-missing at 0");
  BOOST_TEST(static_only.findings.state_uncertain);
  BOOST_TEST(!static_only.findings.fields_uncertain);
  BOOST_TEST(decode("be").findings.fields_uncertain);
}

BOOST_AUTO_TEST_CASE(section_4_2_a_smallest_setting_that_the_entries_fit_leaves_a_choice) {
  decode(kStoreAb);
  decoder.resize(34);
  decoder.resize(4096);
  BOOST_TEST(Rfc7541(*this).judge("3f03 3fe11f be") == "accept");
  BOOST_TEST(Rfc7541(*this).judge("82") == "either, size-update-missing at 0");
  BOOST_TEST(judge("3fe11f be") == "either, size-update-skips-smallest at 0");
}

BOOST_AUTO_TEST_CASE(rfc9113_4_3_1_any_setting_below_the_entries_must_be_signaled) {
  decode(kStoreAb);
  for (const std::uint32_t setting : {100, 33, 4096}) decoder.resize(setting);
  BOOST_TEST(Rfc7541(*this).judge("") == "reject, size-update-missing at 0");
  BOOST_TEST(Rfc7541(*this).judge("82") == "reject, size-update-missing at 0");
  BOOST_TEST(Rfc7541(*this).judge("3f03") == "reject, size-update-skips-smallest at 0");
  BOOST_TEST(Rfc7541(*this).judge("3fe11f 20") == "reject, size-update-skips-smallest at 0");
  for (const char* hex : {"82", "3fe11f"}) {
    const Fault fault = Rfc7541(*this).decode(hex).findings.fault.value_or(Fault{});
    BOOST_TEST(fault.section == "RFC 9113, section 4.3.1");
  }
  BOOST_TEST(Rfc7541(*this).judge("20 82") == "accept");
  BOOST_TEST(judge("3f02 3fe11f 82") == "accept");
  BOOST_TEST(table().empty());
  BOOST_TEST(judge("82") == "accept");
}

BOOST_AUTO_TEST_CASE(rfc9113_4_3_1_a_setting_of_zero_binds_only_a_table_with_entries) {
  Rfc7541 empty;
  decode(kStoreAb);
  for (Decoder* each : {&decoder, &empty.decoder}) {
    each->resize(0);
    each->resize(4096);
  }
  BOOST_TEST(judge("82") == "reject, size-update-missing at 0");
  BOOST_TEST(empty.judge("82") == "either, size-update-missing at 0");
}

BOOST_AUTO_TEST_CASE(section_4_2_skipping_a_setting_that_evicts_nothing_is_no_error) {
  decoder.resize(5000);
  decoder.resize(8192);
  BOOST_TEST(judge("3fe13f") == "either");
}

BOOST_AUTO_TEST_CASE(section_4_4_a_name_outlives_its_entry) {
  decode("3f03");
  decode(kStoreAb);
  BOOST_TEST(fields("7e 0163") == "a=c");
  BOOST_TEST(table() == "a=c");
  BOOST_TEST(fields("7e 026464") == "a=dd");
  BOOST_TEST(table().empty());
}

BOOST_AUTO_TEST_CASE(section_5_1_integers) {
  BOOST_TEST(written({{.operation = Operation::size_update, .number = {1337}}}) ==
             octets("3f9a0a"));
  BOOST_TEST(written({{.number = {127, 2}}}) == octets("ff808000"));
  BOOST_TEST(written({{.number = {126, 1}}}) == "unwritable");
  BOOST_TEST(judge("3f00") == "accept");
  BOOST_TEST(judge("3f8080808000") == "either");
  BOOST_TEST(judge("3f808080808000") == "either, integer-too-long at 5");
  BOOST_TEST(Rfc7541().judge("3f80") == "reject, truncated at 2");
  BOOST_TEST(Rfc7541().judge("ff81ffffff0f") ==
             "reject, integer-too-large at 5, index-out-of-range at 0");
  decoder.resize(0xffffffff);
  BOOST_TEST(judge("3fe0ffffff07") == "accept");
  BOOST_TEST(judge("3fe1ffffff07") == "either");
}

BOOST_AUTO_TEST_CASE(section_5_1_odd_spellings_are_written_back) {
  for (const char* hex :
       {"ffffffffffffffffffffff7f", "0f8000 00", "3f80808080808080808080808000"}) {
    Instructions instructions;
    for (const auto& parsed :
         format().parse(octets(hex), Context::request, {}, false).instructions) {
      instructions.push_back(parsed.instruction);
    }
    BOOST_TEST(written(instructions) == octets(hex));
  }
}

BOOST_AUTO_TEST_CASE(section_5_2_huffman_padding) {
  BOOST_TEST(fields("01 811f") == ":authority=a");
  BOOST_TEST(Rfc7541().judge("01 811e") == "reject, huffman-padding-invalid at 2");
  BOOST_TEST(Rfc7541().judge("01 81ff") == "reject, huffman-padding-too-long at 2");
  BOOST_TEST(Rfc7541().judge("01 85ffffffffff") == "reject, huffman-eos at 5");
}

BOOST_AUTO_TEST_CASE(section_5_2_string_lengths) {
  BOOST_TEST(Rfc7541({.string_length = 1}).judge("01 026162") == "either, string-too-long at 1");
  BOOST_TEST(Rfc7541({.string_length = 1}).judge("01 8218ff") == "either, string-too-long at 1");
  BOOST_TEST(judge("01 7fffffff07 61") == "reject, string-too-long at 1, truncated at 7");
}

BOOST_AUTO_TEST_CASE(section_6_2_only_incremental_indexing_stores) {
  BOOST_TEST(fields("00 0161 0162 10 0163 0164 40 0165 0166") == "a=b c=d! e=f");
  BOOST_TEST(table() == "e=f");
}

BOOST_AUTO_TEST_CASE(section_6_3_an_update_stays_within_the_setting) {
  BOOST_TEST(judge("3fe21f") == "reject, size-update-above-setting at 0");
}

BOOST_AUTO_TEST_CASE(appendix_c_4_1_both_ways) {
  const std::string hex = "828684418cf1e3c2e5f23a6ba0ab90f4ff";
  const Outcome outcome = decode(hex);
  BOOST_TEST(show(outcome.fields) == ":method=GET :scheme=http :path=/ :authority=www.example.com");
  BOOST_TEST(decoder.state().table_size() == 57U);
  BOOST_TEST(written(format().new_encoder()->encode(outcome.fields)) == octets(hex));
}

BOOST_AUTO_TEST_CASE(the_encoder_signals_the_smallest_size_then_the_last) {
  const auto encoder = format().new_encoder();
  encoder->resize(0);
  encoder->resize(4096);
  BOOST_TEST(written(encoder->encode({{":method", "GET", true}})) ==
             octets("20 3fe11f 12 03474554"));
  BOOST_TEST(encoder->encode({}).empty());
}

BOOST_AUTO_TEST_CASE(the_encoder_searches_128_entries_however_large_the_table) {
  const auto encoder = format().new_encoder();
  encoder->resize(65536);
  for (int value = 0; value <= 128; ++value) encoder->encode({{"a", std::to_string(value)}});
  BOOST_TEST((encoder->encode({{"a", "1"}}).front().operation == Operation::indexed));
  BOOST_TEST((encoder->encode({{"a", "0"}}).front().operation == Operation::literal));
}

BOOST_AUTO_TEST_CASE(the_way_a_block_is_written_can_leave_its_form_open) {
  const auto is_open = [this](const char* hex) {
    const Outcome outcome = Rfc7541(*this).decode(hex);
    return outcome.verdict() == Verdict::either && outcome.findings.form_is_open;
  };
  BOOST_TEST(!decode(kStoreAb).findings.form_is_open);
  for (const char* hex : {"3f8000", "3f808080808000", "20 20 20", "3f8000 00 0141 00"}) {
    BOOST_TEST(is_open(hex), hex);
  }
  decoder.resize(0xffffffff);
  BOOST_TEST(is_open("3fe1ffffff07"));
  decoder.resize(5000);
  decoder.resize(8192);
  BOOST_TEST(is_open("3fe13f"));
  decoder.resize(34);
  decoder.resize(4096);
  BOOST_TEST(is_open("82"));
  BOOST_TEST(is_open("3fe11f"));
}

BOOST_AUTO_TEST_CASE(fields_and_their_sizes_leave_no_form_open) {
  const HeaderList lists[] = {
      {{"connection", "close"}}, HeaderList(2000, {"a", "b"}), {{"a", std::string(200000, 'e')}}};
  for (const Format* each : formats()) {
    for (const HeaderList& list : lists) {
      const auto wire = each->write(each->new_encoder()->encode(list), Context::request);
      const Outcome outcome = Decoder(*each, Context::request).decode(wire.value());
      BOOST_TEST((outcome.verdict() == Verdict::either), each->properties().name);
      BOOST_TEST(!outcome.findings.form_is_open, each->properties().name);
    }
  }
}

BOOST_AUTO_TEST_CASE(spans_cover_the_readable_part_of_a_broken_instruction) {
  std::string meanings;
  for (const Span& span : decode("82 41 0361").spans) meanings += span.meaning + "|";
  BOOST_TEST(meanings ==
             "indexed field, index 2|literal with incremental indexing, name index 1|"
             "value length 3|value, cut short|");
  BOOST_TEST(Rfc7541().decode("80 82").spans.size() == 1U);
}

BOOST_AUTO_TEST_CASE(a_long_list_is_counted_but_not_kept) {
  const Outcome outcome = Rfc7541({.header_list = 50, .kept_list = 84}).decode("82 82 82");
  BOOST_TEST(outcome.list_size == 126U);
  BOOST_TEST(outcome.fields.size() == 2U);
  BOOST_TEST(outcome.over_limit);
  BOOST_TEST(outcome.findings.fields_uncertain);
}

BOOST_AUTO_TEST_CASE(edited_tables_are_followed) {
  Tables tables{.static_entries = {{"x", "y"}}, .request_code = HuffmanTable('c')};
  tables.request_code['a'] = tables.request_code['b'] = {0, 1};
  const auto edited = format().with_tables(tables);
  Decoder other(*edited, Context::request);
  BOOST_TEST(show(other.decode(octets("81 41 813f 82")).fields) == "x=y x=aa x=aa");
  BOOST_TEST(verdict(other.decode(octets("01 8180"))) == "reject, huffman-padding-too-long at 2");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(model_rfc9113)

bool refusable(const HeaderList& fields, Context context = Context::request,
               std::string_view format = "rfc7541") {
  return list_latitude(*find_format(format), context, fields).has_value();
}

BOOST_AUTO_TEST_CASE(section_6_5_2_list_size) {
  BOOST_TEST(!refusable({{"a", std::string(65536 - 33, 'v')}}));
  BOOST_TEST(refusable({{"a", std::string(65536 - 32, 'v')}}));
}

BOOST_AUTO_TEST_CASE(section_8_1_1_content_length) {
  for (const char* bad :
       {"", "-1", "+1", "1x", "1, 1", "9223372036854775808", "18446744073709551617"}) {
    BOOST_TEST(refusable({{"content-length", bad}}), bad);
  }
  for (const char* good : {"0", "007", "9223372036854775807", "0009223372036854775807"}) {
    BOOST_TEST(!refusable({{"content-length", good}}), good);
  }
  BOOST_TEST(refusable({{"content-length", "1"}, {"content-length", "1"}}));
  const auto refusable_in = [](const char* status) {
    return refusable({{":status", status}, {"content-length", "0"}}, Context::response);
  };
  for (const char* status : {"100", "199", "204"}) BOOST_TEST(refusable_in(status), status);
  for (const char* status : {"200", "205", "304"}) BOOST_TEST(!refusable_in(status), status);
}

BOOST_AUTO_TEST_CASE(section_8_2_1_names_and_values) {
  for (const char* name : {"", ":", "A", "a b", "a:b", "\x80"})
    BOOST_TEST(refusable({{name}}), name);
  for (const char* value : {" a", "a\t", "a\nb", "\x7f"})
    BOOST_TEST(refusable({{"a", value}}), value);
  BOOST_TEST(!refusable({{"a", ""}, {"x-1_~", "a\t\xff b"}}));
}

BOOST_AUTO_TEST_CASE(section_8_2_2_connection_specific_fields) {
  BOOST_TEST(refusable({{"connection", "close"}}));
  BOOST_TEST(refusable({{"te", "gzip"}}));
  BOOST_TEST(!refusable({{"te", "trailers"}}));
}

BOOST_AUTO_TEST_CASE(section_8_3_pseudo_headers) {
  BOOST_TEST(refusable({{":status", "200"}}));
  BOOST_TEST(refusable({{":path", "/"}}, Context::response));
  BOOST_TEST(refusable({{":path", "/"}, {":path", "/"}}));
  BOOST_TEST(refusable({{"a", "b"}, {":path", "/"}}));
  BOOST_TEST(!refusable({{"a", "b"}, {":path", "/"}}, Context::request, "hpack-05"));
  BOOST_TEST(refusable({{":host", "a"}}));
  BOOST_TEST(!refusable({{":host", "a"}}, Context::request, "hpack-2013-10-16"));
}

BOOST_AUTO_TEST_CASE(section_8_3_missing_pseudo_headers_make_a_whole_message) {
  const auto missing = [](const HeaderList& fields, Context context = Context::request) {
    HeaderList whole = missing_pseudo_headers(context, fields);
    std::string added = show(whole);
    whole.insert(whole.end(), fields.begin(), fields.end());
    BOOST_TEST(!refusable(fields, context));
    BOOST_TEST(!refusable(whole, context));
    BOOST_TEST(missing_pseudo_headers(context, whole).empty());
    return added;
  };
  BOOST_TEST(missing({}) == ":method=GET :scheme=https :path=/ :authority=example.com");
  BOOST_TEST(missing({{":method", "PUT"}, {"host", "h"}}) == ":scheme=https :path=/ :authority=h");
  BOOST_TEST(missing({{":path", "*"}, {":authority", "h"}}) == ":method=OPTIONS :scheme=https");
  BOOST_TEST(missing({{":method", "CONNECT"}}) == ":authority=example.com");
  BOOST_TEST(missing({{"a", "b"}}, Context::response) == ":status=200");
  BOOST_TEST(missing({{":status", "404"}}, Context::response).empty());
}

BOOST_AUTO_TEST_CASE(section_8_3_1_request_values) {
  for (const char* bad : {"", "u@h", "h:", "h:65536", "[::1", "h/"}) {
    BOOST_TEST(refusable({{":authority", bad}}), bad);
  }
  for (const char* bad : {"", "a", "/a b", "/#f", "/%4"})
    BOOST_TEST(refusable({{":path", bad}}), bad);
  BOOST_TEST(!refusable({{":authority", "[::1]:80"}, {":path", "/a%20?b=c"}}));
  BOOST_TEST(refusable({{":method", "GET"}, {":path", "*"}}));
  BOOST_TEST(!refusable({{":method", "OPTIONS"}, {":path", "*"}}));
  BOOST_TEST(refusable({{":authority", "a"}, {"host", "b"}}));
}

BOOST_AUTO_TEST_CASE(section_8_3_1_host) {
  for (const char* bad : {"", "u@h", "a b", "h:x", "h/"})
    BOOST_TEST(refusable({{"host", bad}}), bad);
  BOOST_TEST(refusable({{"host", "a"}, {"host", "a"}}));
  BOOST_TEST(!refusable({{"host", "[::1]:80"}}));
  BOOST_TEST(!refusable({{":method", "BREW"}, {":authority", "a:1"}, {"host", "a:1"}}));
}

BOOST_AUTO_TEST_CASE(section_8_3_2_status_values) {
  for (const char* bad : {"", "099", "101", "600", "20x", "2000"}) {
    BOOST_TEST(refusable({{":status", bad}}, Context::response), bad);
  }
  BOOST_TEST(!refusable({{":status", "100"}}, Context::response));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::model::hpack_test
