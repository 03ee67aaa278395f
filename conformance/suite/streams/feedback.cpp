// RFC 9204, sections 2.2.2 and 4.4: what a decoder writes. The judge listens to that in every
// story; these give it something to get wrong.
#include <fmt/format.h>

#include <set>

#include "conformance/suite/streams/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

// Streams of requests, on both sides of where each instruction's integer grows.
void sweep_stream_ids(const Sweep& sweep) {
  std::set<std::uint64_t> streams{0,   60,  64,    124,   128,   188,  192,
                                  252, 256, 16444, 16448, 16508, 16512};
  for (const unsigned bit : {16, 21, 28, 31, 32, 35, 53, 56, 61})
    streams.insert((1ULL << bit) + 132);
  streams.insert(qpack::kLargestInteger - 3);
  for (const std::uint64_t stream : streams) {
    const auto add = [&](std::string_view name, std::string section, std::string reason,
                         auto write) {
      add_with_table(sweep,
                     {fmt::format("feedback/{}/stream-{}", name, stream), std::move(section),
                      std::move(reason)},
                     kUsualSettings,
                     [&](Author& author) { write(fill(author, 1).on(stream).refer(0)); });
    };
    add("acknowledged", "4.4.1", "An acknowledgment names its stream",
        [](Author& author) { author.send(); });
    add("cancelled", "4.4.2", "A cancellation names its stream",
        [&](Author& author) { author.overtake().cancel(stream).deliver(); });
  }
}

struct Event {
  char letter;
  void (*write)(Author& author);
};

constexpr Event kEvents[] = {
    {'i', [](Author& author) { fill(author, 2).deliver(); }},
    {'n', [](Author& author) { fill(author, 1).refer(author.newest()).send(); }},
    {'o', [](Author& author) { author.refer(0).send(); }},
    {'s', [](Author& author) { author.line(streams::static_line(32)).send(); }},
    {'b',
     [](Author& author) {
       fill(author, 1).refer(author.newest()).overtake().feedback().deliver();
     }},
    {'c',
     [](Author& author) {
       fill(author, 1).refer(author.newest()).overtake().cancel(author.next_stream() - 4).deliver();
     }},
    {'f', [](Author& author) { author.feedback(); }},
};

// The count that the encoder knows is raised by increments and by acknowledgments, and by nothing
// else. Every run of three events shows whether the decoder keeps it in the same way.
void sweep_known_received_count(const Sweep& sweep) {
  for (const Event& first : kEvents) {
    for (const Event& second : kEvents) {
      for (const Event& third : kEvents) {
        add_with_table(
            sweep,
            {fmt::format("feedback/count/{}{}{}", first.letter, second.letter, third.letter),
             "2.1.4", "Increments and acknowledgments never claim more entries than have come"},
            kUsualSettings, [&](Author& author) {
              fill(author, 1).deliver();
              for (const Event& event : {first, second, third}) event.write(author);
              fill(author.feedback(), 1).deliver();
            });
      }
    }
  }
  for (const std::uint64_t count : {62, 63, 64, 127, 128, 190, 191, 256, 300}) {
    add_with_table(
        sweep,
        {fmt::format("feedback/increment/of-{}", count), "4.4.3", "Many entries come at once"},
        {count > 100 ? 16384U : 4096U, 0},
        [&](Author& author) { fill(fill(author, count).deliver().feedback(), 1).deliver(); });
  }
}

void sweep_what_is_owed(const Sweep& sweep) {
  const auto add = [&](const std::string& name, std::string section, std::string reason,
                       auto write) {
    add_with_table(sweep, {"feedback/" + name, std::move(section), std::move(reason)},
                   kUsualSettings, [&](Author& author) { write(fill(author, 2).deliver()); });
  };
  for (const Reference& reference : kReferences) {
    add(fmt::format("acknowledged/{}", reference.name), "2.2.2.1",
        "Every form of reference is acknowledged",
        [&](Author& author) { reference.add_to(author, 1, 0); });
  }
  add("acknowledged/each-of-a-stream", "2.2.2.1",
      "Each section of a stream that needs entries is acknowledged", [](Author& author) {
        for (const int entry : {1, 1, -1, 0, -1, 1})
          author.on(4).line(entry < 0 ? plain_line() : streams::entry_line(entry)).send();
      });
  add("acknowledged/many", "2.2.2.1", "No acknowledgment is lost among many", [](Author& author) {
    for (author.on(1ULL << 20); author.next_stream() < (1ULL << 20) + 1200;) author.refer(1).send();
  });
  add("acknowledged/not-with-a-base", "4.4.1",
      "A section with a Base and a count of 0 is not acknowledged",
      [](Author& author) { author.line(plain_line()).section().base = 2; });
  add("cancelled/unseen", "2.2.2.2", "A stream is reset before its section has come",
      [](Author& author) { author.cancel(400).refer(0); });
  add("cancelled/after-decoding", "2.2.2.2", "A stream is reset before its trailers have come",
      [](Author& author) { author.refer(1).send().cancel(0).refer(0); });
  add("cancelled/after-a-static-section", "2.2.2.2", "Trailers that have not come may need entries",
      [](Author& author) { author.line(plain_line()).send().cancel(0).refer(0); });
  add("cancelled/blocked-trailers", "2.2.2.2",
      "A stream is reset between its two sections' acknowledgments", [](Author& author) {
        fill(author.refer(1).send().on(0).refer(2).overtake().cancel(0), 1).deliver();
      });
  add_story(sweep,
            {"feedback/cancelled/before-any-capacity", "2.2.2.2",
             "Only a setting of 0 lets a cancellation be left out"},
            kUsualSettings, [](Author& author) { author.cancel(4).refer(0).overtake().cancel(0); });
  add_story(
      sweep,
      {"feedback/cancelled/without-a-table", "2.2.2.2", "A stream is reset under a setting of 0"},
      {}, [](Author& author) {
        author.line(plain_line()).send().cancel(0).cancel(40).line(plain_line());
      });
}

}  // namespace

void sweep_stream_feedback(const Sweep& sweep) {
  sweep_stream_ids(sweep);
  sweep_known_received_count(sweep);
  sweep_what_is_owed(sweep);
}

}  // namespace hpackcheck::sweeps
