// RFC 9204, sections 2.1.2 and 2.2.1: sections that arrive before their entries.
#include <fmt/format.h>

#include <algorithm>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/streams/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

// So many streams wait for an entry that is yet to be inserted.
Author& block(Author& author, std::uint64_t streams, std::uint64_t entry) {
  while (streams-- > 0) author.refer(entry).overtake();
  return author;
}

struct Past {
  std::string_view name;
  std::string_view reason;
  void (*write)(Author& author, std::uint64_t limit);
};

// None of these leaves a stream blocked, so none may change how many can be.
constexpr Past kPasts[] = {
    {"fresh", "", [](Author&, std::uint64_t) {}},
    {"after-decoding", ", after sections that were not",
     [](Author& author, std::uint64_t limit) { block(fill(author, 1).deliver(), limit + 2, 0); }},
    {"after-unblocking", ", after as many have been unblocked",
     [](Author& author, std::uint64_t limit) {
       for (std::uint64_t entry = 0; entry < 3; ++entry)
         fill(block(author, limit, entry), 1).deliver();
     }},
    {"after-waiting", ", after as many have waited through several entries",
     [](Author& author, std::uint64_t limit) {
       block(author, limit, 2);
       for (int count = 0; count < 3; ++count) fill(author, 1).deliver();
     }},
    {"after-cancelling", ", after as many have been cancelled",
     [](Author& author, std::uint64_t limit) {
       block(author, limit, 0);
       while (!author.blocked().empty()) author.cancel(author.blocked().begin()->first);
     }},
    {"after-cancelling-and-inserting", ", after the entry has come for as many that were cancelled",
     [](Author& author, std::uint64_t limit) {
       block(author, limit, 0);
       while (!author.blocked().empty()) author.cancel(author.blocked().begin()->first);
       fill(author, 1).deliver();
     }},
    {"after-other-cancellations", ", after streams that were not have been cancelled",
     [](Author& author, std::uint64_t limit) {
       fill(block(author, std::min<std::uint64_t>(limit, 1), 0), 1).refer(0).send();
       author.cancel(0).cancel(40000);
     }},
};

void sweep_limit(const Sweep& sweep, std::uint64_t limit, const Past& past) {
  for (const std::string_view last : {"at", "above", "above-with-cancellation"}) {
    const bool is_valid = last == "at";
    add_with_table(sweep,
                   {fmt::format("blocked/limit-{}/{}-{}", limit, last, past.name), "2.1.2",
                    fmt::format("At most {} streams may be blocked{}", limit, past.reason),
                    is_valid ? Intent::valid : Intent::invalid},
                   {4096, limit}, [&](Author& author) {
                     past.write(author.deliver(), limit);
                     const std::uint64_t entry = author.insert_count();
                     // A section that needs nothing new is not held up, and takes no place.
                     block(author, limit, entry).line(plain_line()).overtake();
                     if (entry > 0) author.refer(entry - 1).overtake();
                     if (last == "above-with-cancellation") author.cancel(author.next_stream() - 4);
                     fill(block(author, is_valid ? 0 : 1, entry), 1).deliver();
                   });
  }
}

// Three streams need one, two and three entries, and arrive in every order.
void sweep_orders(const Sweep& sweep) {
  std::array<std::uint64_t, 3> needs{0, 1, 2};
  do {
    for (const std::string_view then : {"singly", "together", "cancel-0", "cancel-4", "cancel-8"}) {
      add_with_table(
          sweep,
          {fmt::format("blocked/order/{}{}{}-{}", needs[0], needs[1], needs[2], then), "2.2.1",
           "Each stream goes on as soon as its own entries have come, and no sooner"},
          {4096, 3}, [&](Author& author) {
            author.deliver();
            for (const std::uint64_t entry : needs)
              author.line(streams::literal_line({"x"}, {sample_text(5, entry)}))
                  .refer(entry)
                  .overtake();
            if (then.starts_with("cancel")) author.cancel(then.back() - '0');
            for (int count = 0; count < 3; ++count) {
              fill(author, 1);
              if (then != "together") author.deliver();
            }
            author.probe_entries();
          });
    }
  } while (std::next_permutation(needs.begin(), needs.end()));
}

void sweep_what_unblocks(const Sweep& sweep) {
  const std::pair<std::string_view, Change> changes[] = {
      {"literal-name", streams::insertion({"x"}, {"v"})},
      {"static-name", streams::insertion_with_static_name(7, {"v"})},
      {"dynamic-name", streams::insertion_with_name_of(0, {"v"})},
      {"duplicate", streams::duplicate(0)}};
  for (const auto& each : changes) {
    add_with_table(sweep,
                   {fmt::format("blocked/until/{}", each.first), "2.2.1",
                    "Every kind of insertion counts, and a change of capacity does not"},
                   kUsualSettings, [&](Author& author) {
                     fill(author, 1).deliver().refer(1).overtake().capacity(2000).deliver();
                     author.change(each.second).deliver();
                   });
  }
  add_with_table(
      sweep,
      {"blocked/until/capacity-too", "2.2.1", "A section comes before the whole encoder stream"},
      kUsualSettings, [](Author& author) { fill(author, 3).refer(2).overtake().deliver(); });
}

// A section keeps the count and the Base that it had when it came.
void sweep_held_sections(const Sweep& sweep) {
  for (const Reference& reference : kReferences) {
    for (const std::uint64_t later : {0, 1, 5}) {
      add_with_table(sweep,
                     {fmt::format("blocked/{}/then-{}-more", reference.name, later), "2.2.1",
                      "A blocked section leads to the same entries, however many more have come"},
                     {400, 2}, [&](Author& author) {
                       for (int round = 0; round < 12; ++round) {
                         fill(author, 3);
                         reference.add_to(author.refer(author.newest() - 2), author.newest(), 1);
                         author.line(streams::literal_line({"x", true}, {sample_text(9), true}));
                         author.section().lines.back().form.never_indexed = true;
                         fill(author.overtake(), later).deliver().settle();
                       }
                     });
    }
  }
  for (const std::size_t size : {200, 1100, 4000}) {
    add_with_table(sweep,
                   {fmt::format("blocked/long-section-of-{}", size), "2.2.1",
                    "A long section is held whole, while others are decoded"},
                   kUsualSettings, [&](Author& author) {
                     author.refer(0)
                         .line(streams::literal_line({"x"}, {sample_text(size)}))
                         .refer(0)
                         .overtake();
                     author.line(streams::literal_line({"y"}, {sample_text(size, 1)})).overtake();
                     fill(author, 1).deliver();
                   });
  }
  add_with_table(
      sweep, {"blocked/same-stream-again", "2.2.1", "One stream is blocked several times in turn"},
      {4096, 1}, [](Author& author) {
        for (std::uint64_t entry = 0; entry < 4; ++entry)
          fill(author.on(4).refer(entry).overtake(), 1).deliver();
      });
  for (const unsigned bit : {8, 16, 31, 32, 61}) {
    add_with_table(sweep,
                   {fmt::format("blocked/streams-apart-by-bit-{}", bit), "2.2.1",
                    "Streams that differ in one high bit are held apart"},
                   kUsualSettings, [&](Author& author) {
                     author.on(4).refer(0).overtake().on((1ULL << bit) + 4).refer(1).overtake();
                     author.on((1ULL << bit) + 8).refer(1).overtake().cancel(8);
                     fill(fill(author, 1).deliver(), 1).deliver();
                   });
  }
}

void sweep_late_faults(const Sweep& sweep) {
  const std::pair<std::string_view, Line> lines[] = {
      {"static-index", streams::static_line(99)},
      {"padding", streams::literal_line({"x"}, {.huffman = true, .verbatim = "\x18"})}};
  for (const auto& each : lines) {
    add_with_table(sweep,
                   {fmt::format("blocked/invalid/{}", each.first), "2.2.1",
                    "A section that was blocked is checked like any other", Intent::invalid},
                   kUsualSettings, [&](Author& author) {
                     fill(author.refer(0).line(each.second).overtake(), 1).deliver();
                   });
  }
}

}  // namespace

void sweep_stream_blocking(const Sweep& sweep) {
  for (const std::uint64_t limit : {0, 1, 2, 16, 100}) {
    for (const Past& past : kPasts) sweep_limit(sweep, limit, past);
  }
  sweep_limit(sweep, 300, kPasts[0]);
  sweep_orders(sweep);
  sweep_what_unblocks(sweep);
  sweep_held_sections(sweep);
  sweep_late_faults(sweep);
}

}  // namespace hpackcheck::sweeps
