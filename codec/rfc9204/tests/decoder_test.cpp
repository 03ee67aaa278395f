#include "codec/rfc9204/tests/support.hpp"
#include "codec/tests/heap.hpp"

namespace hpackcheck::codec::qpack::test {
namespace {

using testing::allocation_count;
using testing::heap_in_use;

BOOST_AUTO_TEST_SUITE(rfc9204_decoder)

std::string table_of(const Decoder& decoder) {
  Text table;
  decoder.visit_table(table);
  return table.text + std::to_string(decoder.table_size());
}

std::string insert(Decoder& decoder, const std::string& hex) {
  return outcome(decoder.read_encoder_stream(from_hex(hex)));
}

BOOST_AUTO_TEST_CASE(appendix_b) {
  const auto decoder = make_decoder({{220, 1}});
  BOOST_TEST(decode(*decoder, 0, from_hex("0000 510b2f696e6465782e68746d6c")) ==
             ":path=/index.html ");
  BOOST_TEST(decoder->take_feedback().empty());

  BOOST_TEST(
      insert(*decoder, "3fbd01 c00f7777772e6578616d706c652e636f6d c10c2f73616d706c652f70617468") ==
      "ok");
  const std::string authority = ":authority=www.example.com ";
  const std::string path = ":path=/sample/path ";
  BOOST_TEST(table_of(*decoder) == path + authority + "106");
  BOOST_TEST(decode(*decoder, 4, from_hex("0381 10 11")) == authority + path);
  BOOST_TEST(decoder->take_feedback() == "\x84");

  BOOST_TEST(insert(*decoder, "4a637573746f6d2d6b6579 0c637573746f6d2d76616c7565") == "ok");
  const std::string custom = "custom-key=custom-value ";
  BOOST_TEST(table_of(*decoder) == custom + path + authority + "160");
  BOOST_TEST(decoder->take_feedback() == "\x01");

  BOOST_TEST(decode(*decoder, 8, from_hex("0500 80 c1 81")) == "blocked");
  decoder->cancel(8);
  BOOST_TEST(decoder->take_feedback() == "\x48");
  BOOST_TEST(insert(*decoder, "02") == "ok");
  BOOST_TEST(!decoder->next_unblocked());
  BOOST_TEST(table_of(*decoder) == authority + custom + path + authority + "217");
  BOOST_TEST(decode(*decoder, 12, from_hex("0500 80 c1 81")) == authority + ":path=/ " + custom);

  BOOST_TEST(insert(*decoder, "810d637573746f6d2d76616c756532") == "ok");
  BOOST_TEST(table_of(*decoder) == "custom-key=custom-value2 " + authority + custom + path + "215");
  BOOST_TEST(decoder->take_feedback() == "\x8c\x01");
}

// MaxEntries is 4. The capacity is 70, a=0 has been evicted, and a=1 and a=2 remain.
std::unique_ptr<Decoder> prepared(const Limits& limits) {
  auto decoder = make_decoder({{128, 1}, limits});
  if (insert(*decoder, "3f27 41610130 41610131 41610132") != "ok") BOOST_FAIL("not prepared");
  std::ignore = decoder->take_feedback();
  return decoder;
}

struct Example {
  std::string hex;
  std::string outcome;
  Limits limits{};
};

// Calls check(pieces) with the octets whole, one by one, and cut in two at each place. Each piece
// is an allocation of its exact size, for the sanitizers' sake.
template <typename Check>
void for_each_cutting(const std::string& hex, Check check) {
  const std::string octets = from_hex(hex);
  std::vector<std::vector<char>> singles;
  for (auto cut = octets.begin(); cut != octets.end(); ++cut) {
    check({{octets.begin(), cut}, {cut, octets.end()}});
    singles.push_back({*cut});
  }
  singles.emplace_back();
  check(singles);
}

const std::string kRestOfLargest = "ffffffffffffff3f";  // Its first continuation octet is left out.

BOOST_AUTO_TEST_CASE(sections_on_both_sides_of_each_fault_in_every_cutting) {
  const Example examples[] = {
      {"", "failed truncated at 0"},
      {"00", "failed truncated at 1"},
      {"0000", ""},
      {"0000 51", "failed truncated at 3"},
      {"0000 510261", "failed truncated at 5"},
      {"0000 ff23", "x-frame-options=sameorigin "},
      {"0000 ff24", "failed index-out-of-range at 2"},
      {"0000 5f54", "failed index-out-of-range at 2"},
      {"0400 80 81", "a=2 a=1 "},
      {"0400 82", "failed entry-evicted at 2"},
      {"0400 83", "failed index-out-of-range at 2"},
      {"0400 81", "a=1 "},  // The count is larger than needed.
      {"0301 80", "failed insert-count-too-small at 2"},
      {"0301 81", "a=1 "},
      {"0001 80", "failed insert-count-too-small at 2"},  // Though it is also evicted.
      {"0481 10 11 0000 0900", "a=1 a=2 a= a!= "},
      {"0481 12", "failed insert-count-too-small at 2"},
      {"0400 4000 6000 7100 216200 39 1f 811f", "a= a!= :path!= b= a!=a "},
      {"0482", ""},
      {"0483", "failed base-negative at 0"},
      {"0080", "failed base-negative at 0"},
      {"0800 80", "blocked"},
      {"0887", "failed base-negative at 0"},
      {"01", "failed insert-count-invalid at 0"},
      {"09", "failed insert-count-invalid at 0"},
      {"0000 51811f", ":path=a "},
      {"0000 518118", "failed huffman-padding-invalid at 4"},
      {"0000 51821fff", "failed huffman-padding-too-long at 5"},
      {"0000 5184ffffffff", "failed huffman-eos at 7"},
      {"0000 2918 7fff", "failed huffman-padding-invalid at 3"},
      // The Delta Base is 2^62-1, so the Base is past 2^62.
      {"047f80" + kRestOfLargest + "bfc0" + kRestOfLargest, "a=2 "},
      {"007f80" + kRestOfLargest + "c1", ":path=/ "},
      {"007f81" + kRestOfLargest + "c1", "refused integer-too-large at 10"},
      {"0000 ff808080808080808000", ":status=100 "},
      {"0000 ff80808080808080808000", "refused integer-too-long at 11"},
      {"0000 51026161", ":path=aa ", {.string_length = 2}},
      {"0000 5103616161", "refused string-too-long at 3", {.string_length = 2}},
      {"0000 518218c7", "refused string-too-long at 3", {.string_length = 2}},
      {"0400 80 80", "a=2 a=2 ", {.header_list = 68}},
      {"0400 80 80", "refused header-list-too-large at 3", {.header_list = 67}},
      {"0400 80 80 82", "failed entry-evicted at 4", {.header_list = 67}},
      {"0500 80 80", "blocked", {.held_sections = 2}},
      {"0500 80 80 80 80", "refused held-sections-too-large at 4", {.held_sections = 2}},
      {"0000 5103616161", ":path=aaa ", {.cut_field_lines = 0}},
  };
  for (const Example& example : examples) {
    BOOST_TEST_INFO_SCOPE(example.hex);
    const auto whole = prepared(example.limits);
    BOOST_TEST(decode(*whole, 4, from_hex(example.hex)) == example.outcome);
    const std::string feedback(whole->take_feedback());
    if (example.outcome.starts_with("refused")) {
      BOOST_TEST(feedback == (example.outcome.starts_with("refused header") ? "\x84" : "\x44"));
      BOOST_TEST(decode(*whole, 4, from_hex("0000")).empty());
    } else if (example.outcome.starts_with("failed")) {
      BOOST_TEST(decode(*whole, 8, from_hex("0000")) == example.outcome);
      BOOST_TEST("failed " + insert(*whole, "00") == example.outcome);
    }
    for_each_cutting(example.hex, [&](const std::vector<std::vector<char>>& pieces) {
      const auto decoder = prepared(example.limits);
      Text fields;
      Progress progress;
      for (const auto& piece : pieces) {
        progress =
            decoder->decode(4, {piece.data(), piece.size()}, &piece == &pieces.back(), fields);
      }
      BOOST_TEST(outcome(progress, fields) == example.outcome);
      BOOST_TEST(decoder->take_feedback() == feedback);
    });
  }
}

BOOST_AUTO_TEST_CASE(instructions_on_both_sides_of_each_fault_in_every_cutting) {
  const std::string unchanged = "a=2 a=1 68";
  const Example examples[] = {
      {"3f61", unchanged},
      {"3f62", "capacity-above-setting at 0"},
      {"3f24", "a=2 34"},
      {"20", "0"},
      {"20 40", "entry-too-large at 1"},
      {"01", "a=1 a=2 68"},      // Its copy evicts the original,
      {"810133", "a=3 a=2 68"},  // and this the entry that it names.
      {"02", "entry-evicted at 0"},
      {"82", "entry-evicted at 0"},
      {"03", "index-out-of-range at 0"},
      {"ff2300", "x-frame-options= 47"},
      {"ff24", "index-out-of-range at 0"},
      {"8025", unchanged},
      {"8026", "entry-too-large at 0"},
      {"5f07", unchanged},
      {"5f08", "entry-too-large at 0"},
      {"80ff0f", unchanged},  // 142 octets may hold as few as 37 symbols.
      {"80ff10", "entry-too-large at 0"},
      {"8098" + repeated("00", 23) + "7f", "a=" + repeated("0", 37) + " 70"},
      {"8098" + repeated("00", 23) + "03", "entry-too-large at 0"},
      {"807f80" + kRestOfLargest, "entry-too-large at 0"},
      {"807f81" + kRestOfLargest, "integer-too-large at 10"},
      {"3f808080808080808080", "integer-too-long at 9"},
      {"8003", "string-too-long at 1", {.string_length = 2}},
      {"8026", "entry-too-large at 0", {.string_length = 2}},
      {"6118 26", "huffman-padding-invalid at 1"},
  };
  for (const Example& example : examples) {
    BOOST_TEST_INFO_SCOPE(example.hex);
    for_each_cutting(example.hex, [&](const std::vector<std::vector<char>>& pieces) {
      const auto decoder = prepared(example.limits);
      Error error;
      for (const auto& piece : pieces)
        error = decoder->read_encoder_stream({piece.data(), piece.size()});
      error.offset -= 14;  // What prepared the table.
      BOOST_TEST((error ? outcome(error) : table_of(*decoder)) == example.outcome);
    });
  }
}

BOOST_AUTO_TEST_CASE(copies_survive_the_table_moving_its_octets) {
  const auto decoder = make_decoder({{1000, 0}});
  const std::string value(900, 'v');
  BOOST_TEST(!decoder->read_encoder_stream(from_hex("3fc907 4161 7f8506") + value));
  for (std::uint64_t count = 2; count < 200; ++count) {
    BOOST_TEST(insert(*decoder, "00") == "ok");
    const std::string prefix = integer(kRequiredInsertCount, count % 62 + 1) + '\0';
    BOOST_TEST((decode(*decoder, 0, prefix + "\x80") == "a=" + value + " "));
  }
}

BOOST_AUTO_TEST_CASE(a_stream_counts_as_blocked_until_its_entries_come) {
  const auto decoder = prepared({});
  BOOST_TEST(decode(*decoder, 0, from_hex("0500 80"), false) == "blocked");
  BOOST_TEST(resume(*decoder, 0) == "blocked");
  BOOST_TEST(!decoder->next_unblocked());
  BOOST_TEST(insert(*decoder, "01") == "ok");
  BOOST_TEST(decode(*decoder, 4, from_hex("0600 80")) == "blocked");
  BOOST_TEST(decode(*decoder, 0, from_hex("5102"), false) == "blocked");
  BOOST_TEST((decoder->next_unblocked() == 0U));
  Text fields;
  BOOST_TEST(outcome(decoder->resume(0, fields), fields) == "partial");
  BOOST_TEST(!decoder->next_unblocked());
  BOOST_TEST(outcome(decoder->decode(0, "ab", true, fields), fields) == "a=1 :path=ab ");
  BOOST_TEST(resume(*decoder, 0) == "partial");
  BOOST_TEST(decoder->take_feedback() == "\x80");

  decoder->cancel(4);
  BOOST_TEST(decode(*decoder, 8, from_hex("0600 80")) == "blocked");
  BOOST_TEST(decode(*decoder, 12, from_hex("0600")) == "failed too-many-blocked-streams at 0");
}

BOOST_AUTO_TEST_CASE(a_held_section_is_judged_when_it_is_resumed) {
  const auto decoder = prepared({});
  BOOST_TEST(decode(*decoder, 0, from_hex("0500 80 81")) == "blocked");
  BOOST_TEST(insert(*decoder, "00 00") == "ok");
  BOOST_TEST(resume(*decoder, 0) == "failed entry-evicted at 3");
  BOOST_TEST(!decoder->next_unblocked());
}

BOOST_AUTO_TEST_CASE(a_section_behind_a_held_one_fails_only_its_stream) {
  const auto decoder = prepared({.held_sections = 1});
  BOOST_TEST(decode(*decoder, 0, from_hex("0500 80")) == "blocked");
  BOOST_TEST(decode(*decoder, 0, from_hex("0000")) == "refused held-sections-too-large at 0");
  BOOST_TEST(decoder->take_feedback() == "\x40");
  BOOST_TEST(decode(*decoder, 4, from_hex("0500 80")) == "blocked");
}

BOOST_AUTO_TEST_CASE(streams_interleave_within_a_limit) {
  const auto decoder = make_decoder({.limits = {.cut_field_lines = 6}});
  BOOST_TEST(decode(*decoder, 0, from_hex("0000 5102 61"), false) == "partial");
  BOOST_TEST(decode(*decoder, 4, from_hex("0000 5102 62"), false) == "partial");
  BOOST_TEST(decode(*decoder, 8, from_hex("0000 51"), false) ==
             "refused held-sections-too-large at 2");
  BOOST_TEST(decode(*decoder, 0, "c") == ":path=ac ");
  BOOST_TEST(decode(*decoder, 12, from_hex("0000 5102 63"), false) == "partial");
  BOOST_TEST(decode(*decoder, 4, "d") == ":path=bd ");
  decoder->cancel(12);
  BOOST_TEST(decoder->take_feedback().empty());  // The maximum capacity is 0.
}

BOOST_AUTO_TEST_CASE(memory_follows_what_is_held_and_not_what_is_declared) {
  const std::size_t before = heap_in_use();
  const auto decoder = make_decoder({{kLargestInteger, kLargestInteger}});
  BOOST_TEST(!decoder->read_encoder_stream(integer(kSetCapacity, kLargestInteger)));
  BOOST_TEST(insert(*decoder, "41610130 807f81ff03") == "ok");
  BOOST_TEST(decode(*decoder, 0, from_hex("0000 517f81ff03"), false) == "partial");
  BOOST_TEST(decode(*decoder, 4, integer(kRequiredInsertCount, 1ULL << 56) + '\0') == "blocked");
  BOOST_TEST(decode(*decoder, kLargestInteger, from_hex("0200 80")) == "a=0 ");
  BOOST_TEST(decoder->take_feedback() == integer(kSectionAcknowledgment, kLargestInteger));
  // A long line that was cut leaves nothing behind, though its section goes on.
  for (std::uint64_t stream = 8; stream < 48; stream += 4) {
    BOOST_TEST(decode(*decoder, stream, from_hex("0000 517f81ff03"), false) == "partial");
    BOOST_TEST(decode(*decoder, stream, std::string(65536, 'a'), false) == "partial");
  }
  BOOST_TEST(heap_in_use() - before < 8 * 1024U);
}

BOOST_AUTO_TEST_CASE(waiting_sections_are_bounded_together) {
  const auto decoder = make_decoder({{4096, kLargestInteger}});
  const std::string lines = from_hex("517f81ff03") + std::string(60'000, 'a');
  const std::size_t before = heap_in_use();
  for (std::uint64_t stream = 0; stream < 200; ++stream) {
    const std::string answer =
        decode(*decoder, stream, from_hex(stream % 2 == 0 ? "0200" : "0000") + lines, false);
    BOOST_TEST(answer.starts_with("refused held-sections-too-large") == (stream >= 34));
  }
  BOOST_TEST(heap_in_use() - before < 2100 * 1024U);
}

BOOST_AUTO_TEST_CASE(a_warm_decoder_allocates_nothing) {
  const auto decoder = prepared({});
  const std::string inserts = from_hex("00 00 00 00 00 00 00 80811f");
  const std::string section = from_hex("0400 80 51811f");
  Text fields;
  std::size_t warm = 0;
  std::size_t decoded = 0;
  for (std::uint64_t round = 0; round < 500; ++round) {
    fields.text.clear();
    const bool inserted = !decoder->read_encoder_stream(inserts);
    const Progress progress = decoder->decode(4 * round, section, true, fields);
    decoded += inserted && !progress.error && !decoder->take_feedback().empty();
    if (round == 0) warm = allocation_count();
  }
  const std::size_t allocations = allocation_count() - warm;
  BOOST_TEST(allocations == 0U);
  BOOST_TEST(decoded == 500U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::qpack::test
