// RFC 9204, section 4.5.1: the Required Insert Count and the Base.
#include <fmt/format.h>

#include "conformance/suite/streams/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

std::string prefix_of(std::uint64_t encoded_count, bool sign = false, std::uint64_t delta = 0) {
  return write(qpack::SectionPrefix{{encoded_count}, sign, {delta}}).value();
}

// A table of the smallest entries that are valid HTTP: all but the largest tables hold MaxEntries.
void sweep_wrap_around(const Sweep& sweep) {
  for (const std::uint64_t capacity : {33, 63, 66, 95, 100, 127, 132, 220, 256, 1000, 4096, 4127}) {
    const std::uint64_t range = 2 * (capacity / 32);
    const std::uint64_t held = capacity / 33;
    const auto add = [&](std::string_view name, std::string reason, auto write) {
      add_with_table(sweep,
                     {fmt::format("insert-count/wrap/{}-{}", capacity, name), "4.5.1.1", reason},
                     {capacity, 1}, [&](Author& author) {
                       while (author.insert_count() < 2 * range + held + 2) write(author);
                     });
    };
    add("newest-and-oldest", "The count wraps, for the newest entry and for the oldest",
        [](Author& author) { fill(author, 1, 33).settle().refer(author.oldest()).send(); });
    add("base-0", "The count wraps, and a post-Base index does not", [](Author& author) {
      fill(author, 1, 33).refer(author.newest()).section().base = 0;
      author.send();
    });
    add("blocked", "The count wraps in a section that is one entry early", [](Author& author) {
      fill(author, 1, 33).refer(author.newest()).overtake().deliver().settle();
    });
    add("far-ahead", "The count wraps in a section that is a whole table early",
        [&](Author& author) {
          fill(author, held, 33).refer(author.newest()).overtake().deliver().settle();
          fill(author, 1, 33).settle();
        });
  }
  // Only entries with an empty name reach MaxEntries in a larger table.
  add_with_table(
      sweep,
      {"insert-count/wrap/empty-entries", "4.5.1.1",
       "A section is MaxEntries early, and one is MaxEntries late", Intent::doubtful},
      {128, 1}, [](Author& author) {
        for (int round = 0; round < 5; ++round) {
          for (int count = 0; count < 4; ++count) author.insert({});
          author.refer(author.newest()).overtake().refer(author.oldest()).send().settle();
        }
      });
}

// Every encoded count, after every number of entries through two whole ranges.
void sweep_small_ranges(const Sweep& sweep) {
  for (const std::uint64_t most : {1, 2, 3}) {
    for (std::uint64_t inserted = 0; inserted <= 4 * most + 1; ++inserted) {
      for (std::uint64_t encoded = 1; encoded <= 2 * most + 1; ++encoded) {
        add_with_table(
            sweep,
            {fmt::format("insert-count/of-{}/{}-after-{}", most, encoded, inserted), "4.5.1.1",
             fmt::format("With MaxEntries {}, the encoded count {} comes after {} entries", most,
                         encoded, inserted),
             Intent::any},
            {33 * most, 1}, [&](Author& author) {
              fill(author, inserted, 33).settle().line(kReferences[0].line({0}));
              author.section().prefix = prefix_of(encoded);
              const auto count = qpack::decode_insert_count(encoded, 33 * most, inserted);
              author.send();
              while (author.insert_count() < count.value_or(0)) fill(author, 1, 33).deliver();
            });
      }
    }
  }
}

void sweep_count_limits(const Sweep& sweep) {
  const auto add_invalid = [&](const std::string& id, std::string reason, StreamSettings settings,
                               std::uint64_t inserted, std::uint64_t encoded) {
    add_story(sweep, {"insert-count/" + id, "4.5.1.1", std::move(reason), Intent::invalid},
              settings, [&](Author& author) {
                if (inserted > 0) fill(author.open_table(), inserted).settle();
                author.line(inserted > 0 ? kReferences[0].line({0}) : plain_line());
                author.section().prefix = prefix_of(encoded);
              });
  };
  for (const std::uint64_t capacity : {0, 1, 31}) {
    for (const std::uint64_t encoded : {1, 2, 255}) {
      for (const std::uint64_t blocked : {0, 1}) {
        if (blocked > 0 && capacity == 1) continue;
        add_invalid(fmt::format("no-room/{}-at-{}-with-{}", encoded, capacity, blocked),
                    "Where no entry fits, only a count of 0 is valid", {capacity, blocked}, 0,
                    encoded);
      }
    }
  }
  for (const std::uint64_t inserted : {1, 130, 300}) {
    for (const std::uint64_t beyond : {257ULL, 258ULL, 1ULL << 16, 1ULL << 32}) {
      const std::uint64_t alias = beyond > 258 ? inserted % 256 + 1 : 0;
      add_invalid(fmt::format("above-range/{}-after-{}", beyond, inserted),
                  "The encoded count is above 2 * MaxEntries", kUsualSettings, inserted,
                  beyond + alias);
    }
    add_invalid(fmt::format("above-range/wrapped-after-{}", inserted),
                "The encoded count is a valid one plus 2 * MaxEntries", kUsualSettings, inserted,
                256 + inserted % 256 + 1);
  }
  for (const std::uint64_t inserted : {0, 5}) {
    add_invalid(fmt::format("too-far-ahead/after-{}", inserted),
                "The count is more than MaxEntries ahead", kUsualSettings, inserted,
                inserted + 130);
    add_invalid(fmt::format("zero-written-as-one/after-{}", inserted),
                "A count of 0 must be written as 0", kUsualSettings, inserted, 1);
  }
}

// MaxEntries follows from the setting, whatever capacity the encoder takes up.
void sweep_source_of_range(const Sweep& sweep) {
  for (const std::uint64_t maximum : {256ULL, 4096ULL, 4128ULL, 65536ULL, 1ULL << 30}) {
    for (const std::uint64_t capacity : {40, 130}) {
      add_story(sweep,
                {fmt::format("insert-count/capacity-{}-of-{}", capacity, maximum), "4.5.1.1",
                 "The count wraps by the setting, and not by the capacity in use"},
                {maximum, 1}, [&](Author& author) {
                  author.capacity(capacity);
                  while (author.insert_count() < (maximum > 256 ? 400 : 40))
                    fill(author, 1).settle();
                });
    }
  }
}

void sweep_needless_counts(const Sweep& sweep) {
  for (const bool refers : {false, true}) {
    for (const bool blocked : {false, true}) {
      add_with_table(
          sweep,
          {fmt::format("insert-count/larger-than-needed/{}{}", refers ? "dynamic" : "static",
                       blocked ? "-blocked" : ""),
           "2.2.1",
           "A count that is larger than needed is rejected, or else waited for and acknowledged",
           Intent::doubtful},
          kUsualSettings, [&](Author& author) {
            fill(fill(author, 2).deliver(), 1).line(refers ? streams::entry_line(0) : plain_line());
            author.section().count_excess = refers ? 2 : 3;
            (blocked ? author.overtake() : author.send()).probe_entries();
          });
    }
  }
}

void sweep_base(const Sweep& sweep) {
  for (const std::uint64_t count : {1, 2, 9}) {
    add_with_table(sweep,
                   {fmt::format("base/each-with-count-{}", count), "4.5.1.2",
                    "Any Base leads to the same entries"},
                   kUsualSettings, [&](Author& author) {
                     fill(author, 12);
                     for (std::uint64_t base = 0; base < 15; ++base) {
                       for (std::uint64_t entry = 0; entry < count; ++entry)
                         author.refer(entry).line(streams::line_with_name_of(entry, {"v"}));
                       author.section().base = base;
                       author.send();
                     }
                   });
  }
  for (const std::uint64_t delta : edges_of_prefix(7)) {
    add_with_table(sweep,
                   {fmt::format("base/below-by-{}", delta + 1), "4.5.1.2",
                    fmt::format("The sign is 1 and the Delta Base is {}", delta)},
                   {16384, 0}, [&](Author& author) {
                     fill(author, delta + 2).refer(author.newest()).refer(0).section().base = 1;
                   });
  }
  std::vector<std::uint64_t> deltas = edges_of_prefix(7);
  deltas.insert(deltas.end(), {65536, (1ULL << 31) - 1, 1ULL << 31, 1ULL << 32, 1ULL << 56,
                               (1ULL << 61) + 1, qpack::kLargestInteger});
  for (const std::uint64_t delta : deltas) {
    add_story(sweep,
              {fmt::format("base/unused-{}", delta), "4.5.1.2",
               "A section that refers to no dynamic entry may have any Base"},
              {}, [&](Author& author) { author.line(plain_line()).section().base = delta; });
    if (delta == qpack::kLargestInteger) continue;
    add_with_table(sweep,
                   {fmt::format("base/above-by-{}", delta), "4.5.1.2",
                    "The Base may lie beyond the entries that have been inserted"},
                   kUsualSettings, [&](Author& author) {
                     fill(author, 2).refer(1).refer(0).section().base = 2 + delta;
                   });
  }
}

void sweep_negative_base(const Sweep& sweep) {
  for (const std::uint64_t count : {0, 1, 5}) {
    for (const std::uint64_t below : {1ULL, 2ULL, 128ULL, 1ULL << 32, 1ULL << 61}) {
      for (const std::string_view lines : {"literal", "post-base", "blocked"}) {
        if (count == 0 && lines != "literal") continue;
        add_story(sweep,
                  {fmt::format("base/minus-{}-with-count-{}-{}", below, count, lines), "4.5.1.2",
                   "The Base must not be negative", Intent::invalid},
                  count == 0 ? StreamSettings{} : kUsualSettings, [&](Author& author) {
                    if (count > 0) fill(author.open_table(), count);
                    // It would lead to the newest entry.
                    author.line(lines == "literal" ? plain_line()
                                                   : kReferences[1].line({below + count - 1}));
                    author.section().prefix =
                        prefix_of(count == 0 ? 0 : count + 1, true, count + below - 1);
                    lines == "blocked" ? author.overtake() : author.send();
                  });
      }
    }
  }
}

}  // namespace

void sweep_stream_prefixes(const Sweep& sweep) {
  for (const auto part :
       {sweep_wrap_around, sweep_small_ranges, sweep_count_limits, sweep_source_of_range,
        sweep_needless_counts, sweep_base, sweep_negative_base})
    part(sweep);
}

}  // namespace hpackcheck::sweeps
