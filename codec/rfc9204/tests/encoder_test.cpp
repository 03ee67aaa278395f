#include <deque>
#include <map>
#include <random>

#include "codec/rfc9204/tests/support.hpp"
#include "codec/tests/heap.hpp"

namespace hpackcheck::codec::qpack::test {
namespace {

BOOST_AUTO_TEST_SUITE(rfc9204_encoder)

// An encoder and a decoder whose streams are each delayed at random. If the encoder evicts too
// early or risks too many streams, the decoder fails.
class Network {
 public:
  Network(const EncoderOptions& options, unsigned seed)
      : encoder_(make_encoder(options)),
        decoder_(make_decoder({options.settings})),
        random_(seed) {}

  void run(bool with_feedback) {
    for (int step = 0; step < 500; ++step) {
      if (below(2) == 0) send(below(12));
      if (below(3) == 0) deliver_inserts(below(inserts_.size() + 1));
      for (auto count = below(8); count > 0; --count) deliver_section(below(12));
      if (below(40) == 0) cancel(below(12));
      if (with_feedback && below(2) == 0) deliver_feedback();
    }
    deliver_inserts(inserts_.size());
    for (auto& [number, stream] : streams_) {
      while (!stream.sections.empty()) deliver_section(number);
    }
  }

 private:
  struct Stream {
    std::uint64_t id = 0;
    std::deque<std::pair<std::string, std::string>> sections;  // Octets, and their fields.
    bool held = false;
  };

  std::size_t below(std::size_t end) { return random_() % end; }

  void send(std::uint64_t number) {
    static constexpr std::string_view kNames[] = {":status", "etag", "", "x-a", "x-longer-name"};
    std::vector<std::string> values(below(7));
    std::vector<Field> fields;
    for (std::string& value : values) {
      const std::size_t kind = below(1 + below(12));
      value = repeated(std::to_string(200 + kind), kind % 4 * kind % 23);
      const auto indexing = below(8) == 0 ? static_cast<Indexing>(below(3)) : Indexing::adaptive;
      fields.push_back({kNames[below(5)], value, below(10) == 0, {}, indexing});
    }
    Stream& stream = streams_[number];
    if (stream.id == 0) stream.id = next_id_ += 4;
    const Encoded encoded = encoder_->encode(stream.id, fields);
    inserts_ += encoded.inserts;
    stream.sections.emplace_back(encoded.section, text_of(fields));
  }

  void deliver_inserts(std::size_t count) {
    const Error error = decoder_->read_encoder_stream(inserts_.substr(0, count));
    if (error) BOOST_FAIL(outcome(error));
    inserts_.erase(0, count);
  }

  void deliver_section(std::uint64_t number) {
    Stream& stream = streams_[number];
    if (stream.sections.empty()) return;
    const auto& [octets, fields] = stream.sections.front();
    const std::string result =
        stream.held ? resume(*decoder_, stream.id) : decode(*decoder_, stream.id, octets);
    stream.held = result == "blocked";
    if (stream.held) return;
    if (result != fields) BOOST_FAIL(result << " in place of " << fields);
    stream.sections.pop_front();
  }

  void cancel(std::uint64_t number) {
    decoder_->cancel(streams_[number].id);
    streams_[number] = {};
  }

  void deliver_feedback() {
    feedback_ += decoder_->take_feedback();
    const std::size_t count = feedback_.size() - below(2) * below(feedback_.size() + 1);
    BOOST_REQUIRE(!encoder_->read_decoder_stream(feedback_.substr(0, count)));
    feedback_.erase(0, count);
  }

  std::unique_ptr<Encoder> encoder_;
  std::unique_ptr<Decoder> decoder_;
  std::minstd_rand random_;
  std::map<std::uint64_t, Stream> streams_;
  std::uint64_t next_id_ = 0;
  std::string inserts_;
  std::string feedback_;
};

BOOST_AUTO_TEST_CASE(sections_survive_late_reordered_and_withheld_delivery) {
  unsigned seed = 0;
  for (const std::uint64_t capacity : {0UL, 31UL, 70UL, 256UL, 700UL, 4096UL, kLargestInteger}) {
    for (const std::uint64_t blocked : {0, 1, 3, 100}) {
      for (const Indexing indexing : {Indexing::adaptive, Indexing::always}) {
        BOOST_TEST_INFO_SCOPE("capacity " << capacity << ", blocked " << blocked);
        const Policy policy{static_cast<Huffman>(++seed % 3), indexing};
        Network({{capacity, blocked}, policy, 1000}, seed).run(seed % 5 != 0);
      }
    }
  }
}

constexpr Policy kStoring{Huffman::never, Indexing::always};

std::string acknowledge(Encoder& encoder, const std::string& hex) {
  Error error;
  for (const char octet : from_hex(hex)) error = encoder.read_decoder_stream({&octet, 1});
  return outcome(error);
}

void check_encoding(Encoder& encoder, std::uint64_t stream, std::vector<Field> fields,
                    const std::string& section, const std::string& inserts) {
  BOOST_TEST_INFO_SCOPE("stream " << stream << ", " << text_of(fields));
  const Encoded encoded = encoder.encode(stream, fields);
  BOOST_TEST(encoded.section == from_hex(section));
  BOOST_TEST(encoded.inserts == from_hex(inserts));
}

// The Base is our own choice.
BOOST_AUTO_TEST_CASE(appendix_b) {
  const auto encoder = make_encoder({{220, 1}, kStoring});
  check_encoding(*encoder, 0,
                 {{.name = ":path", .value = "/index.html", .indexing = Indexing::never}},
                 "0000 510b2f696e6465782e68746d6c", "");
  check_encoding(*encoder, 4, {{":authority", "www.example.com"}, {":path", "/sample/path"}},
                 "0300 81 80",
                 "3fbd01 c00f7777772e6578616d706c652e636f6d c10c2f73616d706c652f70617468");
  BOOST_TEST(acknowledge(*encoder, "84") == "ok");
  check_encoding(*encoder, 8, {{"custom-key", "custom-value"}}, "0400 80",
                 "4a637573746f6d2d6b6579 0c637573746f6d2d76616c7565");
  BOOST_TEST(acknowledge(*encoder, "01 48") == "ok");
  check_encoding(*encoder, 12, {{":authority", "www.example.com"}}, "0200 80", "");
}

BOOST_AUTO_TEST_CASE(feedback_on_both_sides_of_each_fault) {
  const std::pair<std::string, std::string> examples[] = {
      {"84 84", "ok"},
      {"84 84 84", "acknowledgment-unexpected at 2"},
      {"80", "acknowledgment-unexpected at 0"},
      {"44 84", "acknowledgment-unexpected at 1"},
      {"44 44 7fc0ffffffffffffff3f", "ok"},
      {"7fc1ffffffffffffff3f", "integer-too-large at 9"},
      {"7f808080808080808080", "integer-too-long at 9"},
      {"00 01", "increment-zero at 0"},
      {"02", "ok"},
      {"03", "increment-too-large at 0"},
      {"84 01", "ok"},
      {"84 02", "increment-too-large at 1"},
  };
  for (const auto& [hex, expected] : examples) {
    const auto encoder = make_encoder({{100, 1}, kStoring});
    check_encoding(*encoder, 0, {{":path", "/"}}, "0000 c1", "");
    check_encoding(*encoder, 4, {{"a", "0"}}, "0200 80", "3f45 41610130");
    check_encoding(*encoder, 4, {{"a", "1"}}, "0300 80", "800131");
    BOOST_TEST(acknowledge(*encoder, hex) == expected);
  }
}

BOOST_AUTO_TEST_CASE(eviction_and_blocking_wait_for_feedback) {
  const auto encoder = make_encoder({{64, 1}, kStoring});
  check_encoding(*encoder, 0, {{"a", "0"}}, "0200 80", "3f21 41610130");
  check_encoding(*encoder, 4, {{"a", "0"}}, "0000 21610130", "");
  BOOST_TEST(acknowledge(*encoder, "40") == "ok");
  check_encoding(*encoder, 8, {{"b", "1"}}, "0000 21620131", "");  // Its receipt is not known.
  check_encoding(*encoder, 12, {{"a", "0"}}, "0200 80", "");
  BOOST_TEST(acknowledge(*encoder, "01") == "ok");
  check_encoding(*encoder, 16, {{"b", "1"}}, "0000 21620131", "");  // Stream 12 still needs it.
  BOOST_TEST(acknowledge(*encoder, "8c") == "ok");
  check_encoding(*encoder, 20, {{"b", "1"}}, "0300 80", "41620131");
}

BOOST_AUTO_TEST_CASE(policy_and_sensitive_fields) {
  check_encoding(*make_encoder({{0, 9}, kStoring}), 0, {{"a", "0"}}, "0000 21610130", "");
  const auto encoder = make_encoder({{kLargestInteger, 9}, kStoring, 100});
  check_encoding(*encoder, 0, {{"a", "0"}}, "0200 80", "3f45 41610130");
  check_encoding(*encoder, 4, {{"a", "0", true}, {":path", "/", true}, {"b", "", true}},
                 "0200 600130 71012f 316200", "");
  encoder->set_policy({Huffman::always, Indexing::never});
  check_encoding(*encoder, 8, {{"a", "0"}, {"a", "a"}}, "0200 80 40811f", "");
  check_encoding(*encoder, 12, {{.name = "a", .value = "a", .indexing = Indexing::always}},
                 "0300 80", "80811f");
}

// Every section has one long field that never changes, and one that comes four times. Returns the
// octets of the second half of the connection.
std::size_t steady_octets(std::uint64_t blocked_streams, std::size_t delay) {
  const auto encoder = make_encoder({{1024, blocked_streams}, {.huffman = Huffman::never}});
  const auto decoder = make_decoder({{1024, blocked_streams}});
  const std::string constant(200, 'c');
  std::deque<std::string> feedback(delay);
  std::size_t octets = 0;
  for (std::uint64_t count = 0; count < 400; ++count) {
    const std::string passing = repeated(std::to_string(1000 + count / 4), 10);
    const Field fields[] = {{"server", constant}, {"etag", passing}};
    const Encoded encoded = encoder->encode(4 * count, fields);
    if (count >= 200) octets += encoded.section.size() + encoded.inserts.size();
    if (decoder->read_encoder_stream(encoded.inserts) ||
        decode(*decoder, 4 * count, encoded.section) != text_of(fields)) {
      BOOST_FAIL("section " << count);
    }
    feedback.emplace_back(decoder->take_feedback());
    if (encoder->read_decoder_stream(feedback.front())) BOOST_FAIL("feedback " << count);
    feedback.pop_front();
  }
  return octets;
}

BOOST_AUTO_TEST_CASE(an_entry_in_constant_use_is_neither_lost_nor_in_the_way) {
  // Spelling out the passing field each time would take 200 * 45 octets.
  BOOST_TEST(steady_octets(100, 0) < 200 * 16U);
  BOOST_TEST(steady_octets(100, 2) < 200 * 20U);
  BOOST_TEST(steady_octets(0, 0) < 200 * 40U);
}

BOOST_AUTO_TEST_CASE(unacknowledged_sections_take_bounded_memory) {
  const std::size_t before = testing::heap_in_use();
  const auto encoder = make_encoder({{kLargestInteger, kLargestInteger}, kStoring});
  const Field fields[] = {{"a", "0"}};
  std::size_t dynamic = 0;
  for (std::uint64_t stream = 0; stream < 5000; ++stream) {
    dynamic += encoder->encode(stream, fields).section[0] != 0;
  }
  BOOST_TEST(dynamic == 1024U);
  BOOST_TEST(testing::heap_in_use() - before < 96 * 1024U);
  BOOST_TEST(acknowledge(*encoder, "81") == "ok");
  check_encoding(*encoder, 5000, {{"a", "0"}}, "0200 80", "");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::qpack::test
