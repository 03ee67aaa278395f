#include <deque>
#include <map>
#include <random>

#include "codec/rfc9204/tests/support.hpp"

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

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace hpackcheck::codec::qpack::test
