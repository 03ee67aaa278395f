#include <boost/test/unit_test.hpp>
#include <deque>
#include <random>

#include "codec/common/matching.hpp"
#include "codec/hpack/dynamic_table.hpp"
#include "codec/hpack/huffman_decoding.hpp"
#include "codec/hpack/integer.hpp"
#include "codec/rfc7541/tables.hpp"
#include "codec/tests/heap.hpp"
#include "codec/tests/support.hpp"

namespace hpackcheck::codec::hpack {
namespace {

using namespace testing;

std::string written(std::uint8_t bits, std::uint64_t value) {
  char octets[kLongestInteger];
  return {octets, write_integer(octets, {0, bits}, value)};
}

// The value in decimal, or why there is none.
std::string read(std::uint8_t bits, const std::string& octets, const Limits& limits = {}) {
  Input input(octets, 0);
  std::uint32_t value = 0;
  if (read_integer(input, {0, bits}, limits, value)) return std::to_string(value);
  return input.error() ? outcome(input.error()) : "incomplete";
}

BOOST_AUTO_TEST_SUITE(hpack_primitives)

BOOST_AUTO_TEST_CASE(appendix_c_1_integers) {
  BOOST_TEST(written(5, 10) == from_hex("0a"));
  BOOST_TEST(written(5, 1337) == from_hex("1f 9a 0a"));
  BOOST_TEST(written(8, 42) == from_hex("2a"));
  BOOST_TEST(read(5, from_hex("ea")) == "10");
  BOOST_TEST(read(5, from_hex("1f 9a 0a")) == "1337");
  BOOST_TEST(read(8, from_hex("2a")) == "42");
}

BOOST_AUTO_TEST_CASE(integers_come_back_at_every_boundary) {
  for (std::uint8_t bits = 1; bits <= 8; ++bits) {
    const std::uint64_t all_ones = (1U << bits) - 1;
    for (unsigned shift = 0; shift <= 28; shift += 7) {
      const std::uint64_t edge = all_ones + (std::uint64_t{1} << shift);
      for (const std::uint64_t value : {edge - 1, edge, all_ones - 1, std::uint64_t{0xffffffff}}) {
        BOOST_TEST(read(bits, written(bits, value)) == std::to_string(value));
        BOOST_TEST(integer_size({0, bits}, value) == written(bits, value).size());
      }
    }
    BOOST_TEST(read(bits, written(bits, 1ULL << 32)) == "integer-too-large at 5");
  }
}

BOOST_AUTO_TEST_CASE(integer_limits_are_settable) {
  BOOST_TEST(read(5, from_hex("1f 80 80 80 80 00")) == "31");
  BOOST_TEST(read(5, from_hex("1f 80 80 80 80 80")) == "integer-too-long at 5");
  BOOST_TEST(read(5, from_hex("1f 80")) == "incomplete");
  BOOST_TEST(read(5, from_hex("1f 80"), {.integer_octets = 1}) == "integer-too-long at 1");
  BOOST_TEST(read(5, from_hex("0b"), {.integer_value = 10}) == "integer-too-large at 0");
  const std::string long_padding = from_hex("1f") + std::string(20, '\x80');
  BOOST_TEST(read(5, long_padding + '\0', {.integer_octets = 99}) == "31");
  BOOST_TEST(read(5, long_padding + '\1', {.integer_octets = 99}) == "integer-too-large at 21");
}

BOOST_AUTO_TEST_CASE(every_pair_of_octets_survives_huffman_coding) {
  const HuffmanCode& code = rfc7541::kHuffmanCode;
  std::size_t wrong = 0;
  for (unsigned pair = 0; pair < 0x10000; ++pair) {
    std::string text(pair % 11, 'e');
    text += {static_cast<char>(pair >> 8), static_cast<char>(pair)};
    std::vector<char> room(HuffmanEncoding::room_for(text.size()));
    const auto size =
        static_cast<std::size_t>(code.encoding().encode(text, room.data()) - room.data());
    std::vector<char> readable(std::max(size, HuffmanDecoding::kLookBehind));
    const char* coded =
        std::copy_backward(room.data(), room.data() + size, readable.data() + readable.size());
    std::vector<char> out(HuffmanDecoding::room_for(size));
    const HuffmanDecoding::Result decoded = HuffmanDecoding(code, {coded, size}, out.data()).run();
    wrong += decoded.cause != Cause::none || std::string_view(out.data(), decoded.size) != text;
  }
  BOOST_TEST(wrong == 0U);
}

BOOST_AUTO_TEST_CASE(the_table_agrees_with_a_plain_queue) {
  std::mt19937 random(1);
  DynamicTable table;
  std::deque<std::pair<std::string, std::string>> plain;
  std::uint64_t size = 0;
  for (int step = 0; step < 30000; ++step) {
    if (random() % 200 == 0) {
      table.set_maximum_size(static_cast<std::uint32_t>(random() % (step % 3 ? 3000 : 90000)));
    } else {
      const std::string fresh(random() % (step % 7 ? 12 : 900), static_cast<char>(step));
      const std::string value(random() % (step % 5 ? 9 : 700), static_cast<char>(~step));
      // The oldest entry's name is the one that eviction endangers.
      const bool borrows = table.count() > 0 && random() % 2 == 0;
      const Entry entry{borrows ? table.aged(table.count() - 1).name : fresh, value};
      plain.emplace_front(entry.name, entry.value);
      size += size_of(entry);
      table.insert(entry.name, entry.value);
    }
    for (; size > table.maximum_size(); plain.pop_back()) {
      size -= size_of({plain.back().first, plain.back().second});
    }
    bool same = table.size() == size && table.count() == plain.size();
    for (std::size_t age = 0; same && age < plain.size(); ++age) {
      same = table.aged(age).name == plain[age].first && table.aged(age).value == plain[age].second;
    }
    if (!same) BOOST_FAIL("the tables differ at step " << step);
  }
  BOOST_TEST(table.next_number() > 20000U);
}

BOOST_AUTO_TEST_CASE(more_than_4_gib_pass_through_a_table) {
  const std::string name(1 << 16, 'n');
  DynamicTable table;
  table.set_maximum_size(1 << 20);
  table.insert(name, "");
  for (int i = 1; i <= 66000; ++i) table.insert(table.aged(0).name, std::to_string(i));
  BOOST_TEST((table.aged(1).name == name));
  BOOST_TEST(table.aged(1).value == "65999");
}

BOOST_AUTO_TEST_CASE(a_shrunk_table_gives_its_memory_back) {
  const std::size_t before = heap_in_use();
  DynamicTable table;
  table.set_maximum_size(1 << 20);
  for (int i = 0; i < 40000; ++i) table.insert("name", "value");
  table.set_maximum_size(100);
  BOOST_TEST(table.aged(1).value == "value");
  BOOST_TEST(heap_in_use() - before < 4096U);
}

BOOST_AUTO_TEST_CASE(comparison_sees_every_octet) {
  for (std::size_t size = 0; size < 40; ++size) {
    const std::string left(size, 'a');
    BOOST_TEST(equal_in_constant_time(left, std::string(size, 'a')));
    BOOST_TEST(!equal_in_constant_time(left, left + "a"));
    for (std::size_t at = 0; at < size; ++at) {
      std::string right = left;
      right[at] = 'b';
      BOOST_TEST(!equal_in_constant_time(left, right));
      BOOST_TEST(hash_of(left) != hash_of(right));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::hpack
