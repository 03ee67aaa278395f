// What the vectors cannot say: offsets, options, and the encoder's choices.
#include <boost/test/unit_test.hpp>

#include "codec/rfc7541/tables.hpp"
#include "codec/tests/heap.hpp"
#include "codec/tests/support.hpp"

namespace hpackcheck::codec {
namespace {

using namespace testing;

std::string decoding(const std::string& block, const Limits& limits = {}) {
  Collected sink;
  const Error error = make_decoder({.limits = limits})->decode(block, true, sink);
  BOOST_TEST(outcome(decode_by_octet(*make_decoder({.limits = limits}), block, sink)) ==
             outcome(error));
  return outcome(error);
}

std::string encoding(Encoder& encoder, const std::vector<Field>& fields) {
  return std::string(encoder.encode(fields).block);
}

std::string updates_after(const std::vector<std::uint32_t>& settings) {
  const auto encoder = make_encoder();
  for (const std::uint32_t setting : settings) encoder->set_table_size_setting(setting);
  std::string updates = encoding(*encoder, {});
  BOOST_TEST(encoding(*encoder, {}).empty());
  return updates;
}

BOOST_AUTO_TEST_SUITE(rfc7541)

BOOST_AUTO_TEST_CASE(errors_point_at_their_octet) {
  BOOST_TEST(decoding(from_hex("82 80")) == "index-zero at 1");
  BOOST_TEST(decoding(from_hex("82 82 be")) == "index-out-of-range at 2");
  BOOST_TEST(decoding(from_hex("82 0f 2f 00")) == "index-out-of-range at 1");
  BOOST_TEST(decoding(from_hex("82 20")) == "size-update-after-field at 1");
  BOOST_TEST(decoding(from_hex("20 3f e2 1f")) == "size-update-above-setting at 1");
  BOOST_TEST(decoding(from_hex("82 01 03 61")) == "truncated at 4");
  BOOST_TEST(decoding(from_hex("01 82 1f ff")) == "huffman-padding-too-long at 3");
  BOOST_TEST(decoding(from_hex("01 81 1e")) == "huffman-padding-invalid at 2");
  BOOST_TEST(decoding(from_hex("01 86 1f ff ff ff e3 1f")) == "huffman-eos at 6");
}

BOOST_AUTO_TEST_CASE(the_string_limit_counts_decoded_octets) {
  const Limits limits{.string_length = 3};
  BOOST_TEST(decoding(from_hex("01 03 616161"), limits) == "ok");
  BOOST_TEST(decoding(from_hex("01 04"), limits) == "string-too-long at 1");
  BOOST_TEST(decoding(from_hex("01 83 18 c6 3f"), limits) == "string-too-long at 1");
  // Three line feeds take 30 bits each.
  BOOST_TEST(decoding(from_hex("01 8c ffff fff3 ffff ffcf ffff ff3f"), limits) == "ok");
  BOOST_TEST(decoding(from_hex("01 8d"), limits) == "string-too-long at 1");
}

BOOST_AUTO_TEST_CASE(hostile_blocks_cost_no_memory) {
  const std::string entry = from_hex("40 01 61 7f 80 1e") + std::string(3967, 'v');
  const std::pair<std::string, std::string> attacks[] = {
      {entry + std::string(100000, '\xbe'), "header-list-too-large at 4037"},
      {from_hex("01 7f 80 ff ff ff 0f"), "string-too-long at 1"},
      {std::string(1 << 20, '\xff'), "integer-too-large at 5"}};
  for (const auto& [block, expected] : attacks) {
    const std::size_t before = heap_in_use();
    const auto decoder = make_decoder();
    const Error error = decoder->decode(block, true, [](const Field&) {});
    BOOST_TEST(heap_in_use() - before < 12 * 1024U);
    BOOST_TEST(outcome(error) == expected);
  }
}

BOOST_AUTO_TEST_CASE(a_full_table_takes_at_most_12_kib) {
  for (const std::size_t longest : {1, 10, 100, 1000, 4000}) {
    std::vector<std::string> blocks;
    const auto encoder = make_encoder({.policy = {Huffman::always, Indexing::always}});
    for (std::size_t i = 0; i < 2000; ++i) {
      const std::string name = "n" + std::to_string(i / 3);
      const std::string value(i * 7919 % longest, static_cast<char>('a' + i % 26));
      blocks.push_back(encoding(*encoder, {{name, value}}));
    }
    const std::size_t before = heap_in_use();
    const auto decoder = make_decoder();
    std::size_t most = 0;
    for (const std::string& block : blocks) {
      if (decoder->decode(block, true, [](const Field&) {})) BOOST_FAIL("a block was rejected");
      most = std::max(most, heap_in_use() - before);
    }
    BOOST_TEST(most <= 12 * 1024U);
  }
}

BOOST_AUTO_TEST_CASE(the_encoder_signals_the_smallest_and_the_final_size) {
  BOOST_TEST(updates_after({}).empty());
  BOOST_TEST(updates_after({4096}).empty());
  BOOST_TEST(updates_after({100}) == from_hex("3f45"));
  BOOST_TEST(updates_after({200, 100}) == from_hex("3f45"));
  BOOST_TEST(updates_after({200, 100, 4096}) == from_hex("3f45 3fe11f"));
  BOOST_TEST(updates_after({0, 200, 100}) == from_hex("20 3f45"));
  BOOST_TEST(updates_after({0xffffffff}) == from_hex("3fe1ff03"));
  BOOST_TEST(encoding(*make_encoder({.table_size_limit = 100}), {}) == from_hex("3f45"));
}

// Many of them have the shape of one.
BOOST_AUTO_TEST_CASE(no_new_name_is_taken_for_a_static_one) {
  const auto encoder = find_format("rfc7541")->make_encoder({});
  encoder->set_policy({Huffman::never, Indexing::never});
  for (int i = 0; i < 100'000; ++i) {
    const std::string name = std::to_string(i);
    const Field fields[] = {{name, ""}};
    if (encoder->encode(fields).block.front() != 0) BOOST_FAIL(name << " was given an index");
  }
}

BOOST_AUTO_TEST_CASE(every_static_field_and_name_is_found) {
  const auto encoder = make_encoder({.policy = {Huffman::never, Indexing::never}});
  const auto& table = codec::rfc7541::kStaticTable;
  for (std::size_t index = 1; index <= table.size(); ++index) {
    const Entry entry = table[index - 1];
    BOOST_TEST(encoding(*encoder, {{entry.name, entry.value}}) ==
               std::string(1, static_cast<char>(0x80 + index)));
    const std::string literal = encoding(*encoder, {{entry.name, "?"}});
    const std::size_t named = literal[0] == 15 ? 15 + literal[1] : literal[0];
    BOOST_TEST(table.at(named - 1).name == entry.name);
  }
}

BOOST_AUTO_TEST_CASE(huffman_policies) {
  const auto with = [](Huffman huffman, std::string_view value) {
    return encoding(*make_encoder({.policy = {huffman, Indexing::never}}), {{":path", value}});
  };
  BOOST_TEST(with(Huffman::never, "aaa") == from_hex("04 03 616161"));
  BOOST_TEST(with(Huffman::when_shorter, "aaa") == from_hex("04 82 18c7"));
  BOOST_TEST(with(Huffman::when_shorter, "a") == from_hex("04 01 61"));
  BOOST_TEST(with(Huffman::always, "\n") == from_hex("04 84 fffffff3"));
}

BOOST_AUTO_TEST_CASE(a_field_overrides_the_indexing_policy) {
  const auto encoder = make_encoder({.policy = {Huffman::never, Indexing::never}});
  const Field stored{.name = "a", .value = "1", .indexing = Indexing::always};
  BOOST_TEST(encoding(*encoder, {{"a", "1"}, stored, {"a", "1"}}) ==
             from_hex("00 0161 0131  40 0161 0131  be"));
  encoder->set_policy({Huffman::never, Indexing::always});
  BOOST_TEST(encoding(*encoder, {{.name = "a", .value = "2", .indexing = Indexing::never},
                                 {"a", "1", true},
                                 {":method", "GET", true}}) ==
             from_hex("0f2f 0132  1f2f 0131  12 03474554"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec
