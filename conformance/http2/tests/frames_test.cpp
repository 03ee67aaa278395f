#include <boost/test/unit_test.hpp>

#include "conformance/http2/connection.hpp"
#include "conformance/support/hex/hex.hpp"

namespace hpackcheck::http2 {
namespace {

// Each block as hex with a bar at each cut, and then the section of any violation.
std::string blocks_in(std::string hex, FrameReader::Limits limits = {}) {
  std::erase(hex, ' ');
  FrameReader reader(limits);
  reader.feed(from_hex(hex).value());
  std::string text;
  try {
    while (reader.next()) {
      const std::optional<Block> block = reader.take_block();
      if (!block) continue;
      std::string wire = to_hex(block->wire);
      std::size_t bars = 0;
      for (const std::size_t cut : block->cuts) wire.insert(2 * cut + bars++, "|");
      text += "[" + wire + "]";
    }
  } catch (const Violation& violation) {
    text += violation.section();
  }
  return text;
}

class Tap final : public Channel {
 public:
  explicit Tap(std::string& sent) : sent_(sent) {}
  void send(std::string_view octets) override { sent_ += octets; }
  Reading receive(std::string& /*octets*/, Deadline /*deadline*/) override {
    return Reading::closed;
  }
  void flush(Deadline /*deadline*/) override {}

 private:
  std::string& sent_;
};

BOOST_AUTO_TEST_CASE(padding_priority_and_promised_streams_are_no_part_of_a_block) {
  BOOST_TEST(blocks_in("000001 01 04 00000001 88") == "[88]");
  BOOST_TEST(blocks_in("000009 01 2c 00000001 02 8000000310 88 0000") == "[88]");
  BOOST_TEST(blocks_in("000007 05 0c 00000001 01 00000002 82 00") == "[82]");
  BOOST_TEST(blocks_in("000001 01 0c 00000001 00") == "[]");
}

BOOST_AUTO_TEST_CASE(fragments_are_joined_and_their_places_kept) {
  BOOST_TEST(blocks_in("000001 01 00 00000003 82  000000 09 00 00000003  000002 09 0c 00000003 8684"
                       "000001 77 ff 00000000 00  000001 01 04 00000005 88") == "[82||8684][88]");
}

BOOST_AUTO_TEST_CASE(a_broken_rule_is_cited) {
  BOOST_TEST(blocks_in("004001 00 00 00000001") == "4.2");
  BOOST_TEST(blocks_in("000001 01 00 00000001 82  000000 04 01 00000000") == "4.3");
  BOOST_TEST(blocks_in("000001 01 00 00000001 82  000000 09 04 00000003") == "4.3");
  BOOST_TEST(blocks_in("000002 01 0c 00000001 0288") == "6.2");
  BOOST_TEST(blocks_in("000004 01 24 00000001 00000000") == "6.2");
  BOOST_TEST(blocks_in("000001 01 04 00000000 88") == "6.2");
  BOOST_TEST(blocks_in("000006 04 01 00000000 000100000000") == "6.5");
  BOOST_TEST(blocks_in("000007 07 00 00000000 00000000000000") == "6.8");
  BOOST_TEST(blocks_in("000001 09 04 00000001 88") == "6.10");
}

BOOST_AUTO_TEST_CASE(empty_fragments_count_towards_the_limit) {
  const std::string block =
      "000001 01 00 00000001 82  000000 09 00 00000001  000000 09 04 00000001";
  BOOST_TEST(blocks_in(block, {.block = 19}) == "[82||]");
  BOOST_TEST(blocks_in(block, {.block = 18}) == "10.5.1");
}

BOOST_AUTO_TEST_CASE(a_block_is_sent_as_it_is_cut_in_frames_that_any_peer_takes) {
  std::string sent;
  Connection connection(std::make_unique<Tap>(sent), Side::server, {});
  sent.clear();
  connection.send_block(1, "\x82\x86", {0, 1, 2}, true);
  BOOST_TEST(to_hex(sent) ==
             "000000010100000001"
             "00000109000000000182"
             "00000109000000000186"
             "000000090400000001");
  sent.clear();
  connection.send_block(3, std::string(kDefaultFrameSize + 1, '\0'), {}, false);
  BOOST_TEST(blocks_in(to_hex(sent)) == "[" + std::string(2 * kDefaultFrameSize, '0') + "|00]");
}

}  // namespace
}  // namespace hpackcheck::http2
