#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <fstream>
#include <string>
#include <vector>

#include "codec/delta03/format.hpp"
#include "codec/delta03/lru.hpp"
#include "codec/delta03/tests/blocks.hpp"
#include "codec/tests/heap.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck::codec::delta03::test {
namespace {

using Lines = std::vector<std::string>;
using Fields = std::vector<Field>;

struct Collector final : FieldSink {
  void on_field(const Field& field) override {
    lines.push_back(std::string(field.name) + "=" + std::string(field.value));
  }
  Lines lines;
};

Lines sorted(Lines lines) {
  std::sort(lines.begin(), lines.end());
  return lines;
}

struct Receiver {
  explicit Receiver(const DecoderOptions& options = {}) : decoder(delta03::make_decoder(options)) {}

  Lines accept(std::string_view octets) const {
    Collector collector;
    BOOST_REQUIRE_EQUAL(name_of(decoder->decode(octets, true, collector).cause),
                        name_of(Cause::none));
    return collector.lines;
  }
  Error feed(std::string_view octets, bool last = true) const {
    return decoder->decode(octets, last, [](const Field&) {});
  }
  Lines table() const {
    Collector collector;
    decoder->visit_table(collector);
    return collector.lines;
  }

  std::unique_ptr<Decoder> decoder;
};

struct Connection : Receiver {
  explicit Connection(const EncoderOptions& options = {})
      : Receiver({.context = options.context, .entry_limit = options.entry_limit}),
        encoder(delta03::make_encoder(options)) {}

  // Returns the block, once it has given the fields back.
  std::string send(const Fields& fields) const {
    Collector sent;
    for (const Field& field : fields) sent.on_field(field);
    std::string octets(encoder->encode(fields).block);
    BOOST_REQUIRE(sorted(accept(octets)) == sorted(sent.lines));
    return octets;
  }
  void set_table_size(std::uint32_t size) const {
    encoder->set_table_size_setting(size);
    decoder->set_table_size_setting(size);
  }

  std::unique_ptr<Encoder> encoder;
};

// Whole, and then octet by octet.
void check_error(const std::string& octets, Error expected, const DecoderOptions& options = {}) {
  BOOST_CHECK(Receiver(options).feed(octets) == expected);
  const Receiver receiver(options);
  for (const char& octet : octets) receiver.feed({&octet, 1}, false);
  BOOST_CHECK(receiver.feed({}) == expected);
}

std::vector<std::string> example_blocks(const std::string& name) {
  constexpr std::string_view kKey = R"("wire": ")";
  std::ifstream file("corpus/vectors/delta-03/examples/11.2-" + name + ".json");
  std::vector<std::string> blocks;
  for (std::string line; std::getline(file, line);) {
    if (line.find(kKey) == std::string::npos) continue;
    std::string& octets = blocks.emplace_back();
    for (std::size_t at = line.find(kKey) + kKey.size(); line.at(at) != '"'; at += 2) {
      octets += static_cast<char>(std::stoi(line.substr(at, 2), nullptr, 16));
    }
  }
  return blocks;
}

BOOST_AUTO_TEST_SUITE(delta03_decoder)

BOOST_AUTO_TEST_CASE(errors_have_one_cause_and_offset_in_any_fragments) {
  check_error("", {Cause::truncated, 0});
  check_error(block("\x08"), {Cause::unknown_opcode, 1});
  check_error(block("", 2), {Cause::group_out_of_range, 0}, {.group_limit = 2});
  check_error(block(run(kStrang, range(70, 69))), {Cause::range_invalid, 3});
  check_error(block(run(kEtrang, range(0, 65))), {Cause::index_out_of_range, 3});
  check_error(block(run(kEclone, index(65))), {Cause::index_out_of_range, 3});
  check_error(block(run(kEkvsto, text("a"))), {Cause::truncated, 5});
  check_error(block(run(kEclone, index(0) + "\x91")), {Cause::huffman_padding_invalid, 5});
}

BOOST_AUTO_TEST_CASE(a_long_string_is_refused_before_its_ending_is_seen) {
  const DecoderOptions options{.limits = {.string_length = 4}};
  // In a request, "e" is 0001.
  check_error(block(run(kEclone, index(0) + "\x11\x11\x90")), {}, options);
  check_error(block(run(kEclone, index(0) + "\x11\x11")), {Cause::truncated, 7}, options);
  check_error(block(run(kEclone, index(0) + "\x11\x11\x11")), {Cause::string_too_long, 5}, options);
}

BOOST_AUTO_TEST_CASE(the_joined_cookie_comes_last_and_may_pass_the_string_limit) {
  const Receiver receiver({.limits = {.string_length = 3}});
  const std::string runs = run(kEtoggl, index(kCookieIndex)) + run(kEtoggl, index(6)) +
                           run(kEclone, index(kCookieIndex) + text("a=1"), 2);
  BOOST_CHECK(receiver.accept(block(runs)) == (Lines{":status=200", "cookie=a=1; a=1; "}));
}

BOOST_AUTO_TEST_CASE(references_keep_numeric_order_after_a_wrap) {
  const Receiver receiver;
  const auto clone = [](std::string_view value, std::size_t count = 1) {
    return run(kSclone, index(kAcceptIndex) + text(value), count);
  };
  receiver.feed(block(clone("", kDynamicIndices - 1) + clone("old") + clone("new")));
  BOOST_CHECK(receiver.accept(block(run(kEtoggl, index(65535)) + run(kEtrang, range(64, 65)))) ==
              (Lines{"connection=keep-alive", "accept=new", "accept=old"}));
  BOOST_CHECK(receiver.feed(block(run(kEtrang, range(65, 65535)))).cause ==
              Cause::index_out_of_range);
}

BOOST_AUTO_TEST_CASE(stores_that_cannot_survive_still_spend_their_indices) {
  const Receiver receiver({.entry_limit = 2});
  receiver.decoder->set_table_size_setting(8);
  const auto pair = [](std::string_view name, std::string_view value, std::size_t count = 1) {
    return run(kSkvsto, text(name) + text(value), count);
  };
  // The copy takes 65 and the next five 66 to 70. The large pair takes none.
  receiver.accept(
      block(run(kStoggl, index(0)) + pair("a", "1", 5) + pair("too", "large!") + pair("b", "2")));
  BOOST_CHECK(receiver.table() == Lines{"b=2"});
  BOOST_CHECK(receiver.accept(block(run(kEtoggl, index(71)), 1)) == Lines{"b=2"});

  // There is room for "b" beside the last pair, but the pair between them evicted it.
  receiver.accept(block(pair("c", "3456789") + pair("d", "4"), 1));
  BOOST_CHECK(receiver.table() == Lines{"d=4"});
}

BOOST_AUTO_TEST_CASE(a_range_may_span_every_index_after_a_wrap) {
  const Receiver receiver({.limits = {.header_list = 1U << 30}, .entry_limit = 65535});
  receiver.feed(block(run(kSclone, index(kAcceptIndex) + text(""), kDynamicIndices + 100)));
  const std::string flips = run(kStrang, range(0, 65535), 101);
  BOOST_CHECK_EQUAL(receiver.accept(block(flips)).size(), 65536U);
}

BOOST_AUTO_TEST_CASE(clones_past_the_list_limit_are_stored_and_pay_for_their_name_once) {
  const Receiver receiver({.limits = {.header_list = 1000}});
  receiver.feed(block(run(kSkvsto, text(std::string(2000, 'e')) + text(""))));
  const Error error = receiver.feed(block(run(kSclone, index(65) + text(""), 3000)));
  BOOST_CHECK(error == (Error{Cause::header_list_too_large, 3}));
  BOOST_CHECK_EQUAL(receiver.table().size(), 1024U);
  BOOST_CHECK_EQUAL(receiver.decoder->table_size(), 2000U);
}

BOOST_AUTO_TEST_CASE(an_endless_block_holds_bounded_memory) {
  const std::string value = text(std::string(1000, 'e'));
  const std::string runs = run(kSkvsto, value + value, 8) + run(kSclone, index(0) + text(""), 256) +
                           run(kEclone, index(kCookieIndex) + value, 8) +
                           run(kStrang, range(1, 60), 256) + run(kEtoggl, index(7), 256);
  const Receiver receiver({.limits = {.header_list = 64 * 1024}});
  const std::size_t before = testing::heap_in_use();
  receiver.feed(block(""), false);
  for (int round = 0; round < 1000; ++round) receiver.feed(runs, false);
  BOOST_CHECK_LT(testing::heap_in_use(), before + 512 * 1024);
  BOOST_CHECK(receiver.feed({}).cause == Cause::header_list_too_large);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(delta03_encoder)

BOOST_AUTO_TEST_CASE(the_examples_take_no_more_than_in_the_draft) {
  std::size_t printed = 0;
  std::size_t written = 0;
  for (const Context context : {Context::request, Context::response}) {
    const Receiver draft({.context = context});
    const Connection connection({.context = context});
    for (const auto& octets :
         example_blocks(context == Context::request ? "requests" : "responses")) {
      const Lines lines = draft.accept(octets);
      Fields fields;
      for (const std::string_view line : lines) {
        fields.push_back({line.substr(0, line.find('=')), line.substr(line.find('=') + 1)});
      }
      printed += octets.size();
      written += connection.send(fields).size();
    }
  }
  BOOST_CHECK_EQUAL(printed, 715U);
  BOOST_CHECK_LE(written, printed);
}

BOOST_AUTO_TEST_CASE(a_repeated_list_is_stored_then_toggled_on_then_free) {
  const Connection connection({.group = 7});
  const Fields fields{{"accept", "1"}, {"accept", "2"}, {"accept", "3"}, {"x", "4"}};
  connection.send(fields);
  BOOST_CHECK(connection.send(fields) == block(run(kStrang, range(65, 68)), 7));
  BOOST_CHECK(connection.send(fields) == block("", 7));
  BOOST_CHECK(connection.send({fields[0], fields[1], fields[3]}) ==
              block(run(kStoggl, index(67)), 7));
}

BOOST_AUTO_TEST_CASE(names_are_lowered_and_only_cookies_split) {
  const Connection connection;
  const Fields fields{{"Cookie", "foo;bar; baz"}, {"X-A", "B;C"}};
  BOOST_CHECK(connection.accept(connection.encoder->encode(fields).block) ==
              (Lines{"x-a=B;C", "cookie=foo; bar; baz"}));
  BOOST_CHECK(connection.table() == (Lines{"x-a=B;C", "cookie=baz", "cookie=bar", "cookie=foo"}));
}

BOOST_AUTO_TEST_CASE(repeats_and_runs_of_over_256_come_back) {
  const Connection connection;
  const Fields fields(600, {"a", "1"});
  connection.send(fields);
  BOOST_CHECK_LT(connection.send(fields).size(), 600U * 5);
}

BOOST_AUTO_TEST_CASE(static_entry_64_is_not_used) {
  BOOST_CHECK(Connection().send({{"connection", "keep-alive"}}) ==
              block(run(kSkvsto, text("connection") + text("keep-alive"))));
}

BOOST_AUTO_TEST_CASE(a_sensitive_value_is_neither_found_nor_stored) {
  const Connection connection;
  connection.send({{"x", "secret"}});
  BOOST_CHECK(connection.send({{"x", "secret", true}}) ==
              block(run(kEclone, index(65) + text("secret"))));
  BOOST_CHECK_EQUAL(connection.table().size(), 1U);
}

BOOST_AUTO_TEST_CASE(a_field_that_is_not_to_be_stored_does_not_join_the_group) {
  const Connection connection({.policy = {.indexing = Indexing::never}});
  connection.send({{.name = "x", .value = "1", .indexing = Indexing::always}, {"y", "2"}});
  BOOST_CHECK(connection.send({{"x", "1"}}) == block(run(kEtoggl, index(65))));
  BOOST_CHECK(connection.table() == Lines{"x=1"});
}

BOOST_AUTO_TEST_CASE(it_stays_in_step_through_wraps_and_with_a_smaller_lru_than_the_peer) {
  for (const std::uint32_t size_limit : {64U, 600U, 65536U}) {
    const Connection connection({.table_size_limit = size_limit, .entry_limit = 100});
    for (unsigned list = 0; list < 2500; ++list) {
      if (list % 100 == 99) connection.set_table_size(list * 37 % 1500);
      Lines values(40);
      Fields fields;
      for (unsigned at = 0; at < values.size(); ++at) {
        values[at] = std::to_string(list / (at + 1) % 50 * 40 + at);
        fields.push_back({at % 3 == 0 ? "x" : "accept", values[at]});
      }
      connection.send(fields);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(delta03_first_line)

Lines mapped(std::string_view line, Context context) {
  Collector collector;
  for (const Field& field : map_first_line(line, context).fields) collector.on_field(field);
  return collector.lines;
}

BOOST_AUTO_TEST_CASE(a_line_becomes_three_fields) {
  BOOST_CHECK(mapped("GET / HTTP/1.0", Context::request) ==
              (Lines{":method=GET", ":path=/", ":version=HTTP/1.0"}));
  BOOST_CHECK(mapped("HTTP/1.1 404 Not Found\r\n", Context::response) ==
              (Lines{":version=HTTP/1.1", ":status=404", ":status-text=Not Found"}));
  BOOST_CHECK(mapped("HTTP/1.1 204\n", Context::response) ==
              (Lines{":version=HTTP/1.1", ":status=204", ":status-text="}));
}

BOOST_AUTO_TEST_CASE(a_bad_line_names_its_first_bad_part) {
  const auto check = [](std::string_view line, Context context, FirstLineError error,
                        std::size_t offset) {
    const FirstLine result = map_first_line(line, context);
    BOOST_CHECK_EQUAL(describe(result.error), describe(error));
    BOOST_CHECK_EQUAL(result.error_offset, offset);
  };
  check("", Context::request, FirstLineError::method, 0);
  check("GET  HTTP/1.1", Context::request, FirstLineError::path, 4);
  check("GET /", Context::request, FirstLineError::version, 5);
  check("GET /a b HTTP/1.1", Context::request, FirstLineError::version, 7);
  check("HTTP/1.1 20 OK", Context::response, FirstLineError::status, 9);
  check("HTTP/1.1 200 OK\r\nx: y", Context::response, FirstLineError::phrase, 13);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::delta03::test
