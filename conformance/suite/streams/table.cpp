// RFC 9204, sections 3.2 and 4.3: capacity, insertion and eviction.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/streams/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

using streams::duplicate;

void sweep_capacity_limit(const Sweep& sweep) {
  for (const std::uint64_t maximum : {1ULL, 30ULL, 31ULL, 100ULL, 158ULL, 159ULL, 4096ULL, 65536ULL,
                                      (1ULL << 30) - 1, 1ULL << 30, 1ULL << 31}) {
    const auto add = [&](const std::string& name, std::uint64_t capacity, Intent intent) {
      add_story(
          sweep,
          {fmt::format("capacity/of-{}/{}", maximum, name), "4.3.1",
           "The capacity may reach the setting, and not pass it", intent},
          {maximum, 0}, [&](Author& author) {
            author.capacity(capacity);
            if (capacity >= 80 && capacity <= maximum)
              fill(author, 1).change(streams::insertion({"a", true}, {"b", true})).probe_entries();
            author.line(plain_line());
          });
    };
    add("below", maximum - 1, Intent::valid);
    add("at", maximum, Intent::valid);
    add("above", maximum + 1, Intent::invalid);
    if (maximum != 4096) continue;
    for (const unsigned bit : {13, 16, 31, 32, 61})
      add(fmt::format("with-bit-{}", bit), (1ULL << bit) + 100, Intent::invalid);
  }
  add_with_table(
      sweep,
      {"capacity/above-later", "4.3.1", "Each capacity is held to the setting", Intent::invalid},
      kUsualSettings,
      [](Author& author) { fill(author, 2).settle().capacity(4097).capacity(4096).deliver(); });
  add_story(
      sweep,
      {"capacity/of-0/above", "4.3.1", "Under a setting of 0 there is no table", Intent::invalid},
      {}, [](Author& author) { author.capacity(1).deliver(); });
  add_story(sweep,
            {"capacity/of-0/at", "3.2.3", "No instruction is to be sent under a setting of 0",
             Intent::doubtful},
            {}, [](Author& author) { author.capacity(0).line(plain_line()); });
  for (const std::uint64_t maximum : {0, 4096}) {
    add_story(sweep,
              {fmt::format("capacity/starts-at-0-of-{}", maximum), "3.2.2",
               "The capacity is 0 until the encoder sets it", Intent::invalid},
              {maximum, 0}, [](Author& author) { fill(author, 1).deliver(); });
  }
}

// The ways to insert an entry of a given size. Some need an entry to be there, with the name
// "seed".
struct Insertion {
  std::string_view name;
  Change (*of_size)(const Author& author, std::uint64_t size);
};

constexpr Insertion kInsertions[] = {
    {"literal",
     [](const Author&, std::uint64_t size) {
       return streams::insertion({"name"}, {sample_text(size - 36)});
     }},
    {"long-name",
     [](const Author&, std::uint64_t size) {
       const std::uint64_t name = std::min<std::uint64_t>(size - 32, 250);
       return streams::insertion({sample_text(name)}, {sample_text(size - 32 - name)});
     }},
    {"shorter-coded",
     [](const Author&, std::uint64_t size) {
       return streams::insertion({"eeee", true}, {std::string(size - 36, 'e'), true});
     }},
    {"longer-coded",
     [](const Author&, std::uint64_t size) {
       return streams::insertion({"^^^^", true}, {std::string(size - 36, '^'), true});
     }},
    {"static-name",
     [](const Author&, std::uint64_t size) {
       return streams::insertion_with_static_name(7, {sample_text(size - 36)});
     }},
    {"dynamic-name",
     [](const Author& author, std::uint64_t size) {
       return streams::insertion_with_name_of(author.oldest(), {sample_text(size - 36)});
     }},
};

void sweep_entry_size(const Sweep& sweep, const Insertion& way) {
  for (const std::uint64_t capacity : {40, 100, 1000, 4096}) {
    for (const int excess : {-1, 0, 1, 32}) {
      add_story(sweep,
                {fmt::format("entry-size/{}/{}{:+}", way.name, capacity, excess), "3.2.2",
                 "An entry may be as large as the capacity, and no larger",
                 excess > 0 ? Intent::invalid : Intent::valid},
                kUsualSettings, [&](Author& author) {
                  author.capacity(capacity).insert({"seed", ""}).settle();
                  author.change(way.of_size(author, capacity + excess)).probe_entries();
                });
    }
  }
}

// A story ends at an index that is rejected, so each state of the table takes two.
void add_probed(const Sweep& sweep, const Title& title, std::uint64_t maximum,
                const std::function<void(Author&)>& write) {
  add_with_table(sweep, title, {maximum, 0}, [&](Author& author) {
    write(author);
    author.probe_entries();
  });
  Author rehearsal(sweep.format(), {maximum, 0});
  write(rehearsal.open_table());
  if (rehearsal.oldest() == 0) return;
  add_with_table(sweep, {title.id + "-then-evicted", title.section, title.reason, Intent::invalid},
                 {maximum, 0}, [&](Author& author) {
                   write(author);
                   author.probe_evicted();
                 });
}

void sweep_eviction(const Sweep& sweep) {
  for (const Insertion& way : kInsertions) {
    for (const std::uint64_t size : {49, 50, 51, 100, 101, 150, 151, 200}) {
      add_probed(sweep,
                 {fmt::format("eviction/{}/of-{}", way.name, size), "3.2.2",
                  fmt::format("An entry of {} joins three of 50 in a table of 200", size)},
                 200, [&](Author& author) {
                   author.insert({"seed", sample_text(14)});
                   fill(author, 2, 50).change(way.of_size(author, size));
                 });
    }
    // The size that it counts for is given back when it goes.
    add_probed(
        sweep,
        {fmt::format("eviction/{}/many", way.name), "3.2.1", "The table's size does not drift"},
        300, [&](Author& author) {
          author.insert({"seed", ""});
          for (int count = 0; count < 70; ++count) author.change(way.of_size(author, 60));
        });
  }
  for (const std::uint64_t capacity : {49, 50, 99, 100, 149, 150, 0}) {
    const auto lower = [=](Author& author) { fill(author, 3, 50).capacity(capacity); };
    add_probed(sweep,
               {fmt::format("eviction/lowered-to-{}", capacity), "4.3.1",
                "A lower capacity evicts at once, and no more than it must"},
               4096, lower);
    add_probed(sweep,
               {fmt::format("eviction/lowered-to-{}-and-raised", capacity), "3.2.2",
                "A raised capacity brings nothing back, and the count of entries goes on"},
               4096, [&](Author& author) {
                 lower(author);
                 fill(author.open_table(), 4, 50);
               });
  }
  add_with_table(sweep,
                 {"entry-size/after-lowering", "3.2.2",
                  "An entry must fit the capacity of the moment", Intent::invalid},
                 kUsualSettings,
                 [](Author& author) { fill(fill(author, 1, 100).capacity(99), 1, 100).deliver(); });
  add_with_table(
      sweep,
      {"entry-size/after-clearing", "3.2.2", "No entry fits a capacity of 0", Intent::invalid},
      kUsualSettings, [](Author& author) { fill(fill(author, 1).capacity(0), 1).deliver(); });
  add_story(sweep,
            {"entry-size/empty-entry", "3.2.1", "An empty entry counts for 32", Intent::invalid},
            kUsualSettings, [](Author& author) { author.capacity(31).insert({}).deliver(); });
}

void sweep_duplicates(const Sweep& sweep) {
  for (const std::uint64_t size : {33, 50, 300, 2000, 4096}) {
    for (const std::uint64_t count : {1, 2, 5}) {
      if (count * size > 4096) continue;
      for (const bool by_name : {false, true}) {
        add_probed(
            sweep,
            {fmt::format("eviction/own-{}/{}-of-{}", by_name ? "name" : "source", count, size),
             "3.2.2", "An insertion evicts the entry that it is made from"},
            count * size, [&](Author& author) {
              fill(author, count, size);
              for (std::uint64_t round = 0; round < 2 * count + 1; ++round) {
                const std::uint64_t oldest = author.oldest();
                const Text value{sample_text(author.entry(oldest).value.size(), round + 99)};
                author.change(by_name ? streams::insertion_with_name_of(oldest, value)
                                      : duplicate(oldest));
              }
            });
      }
    }
  }
  add_probed(sweep, {"duplicate/equal-entries", "3.2", "Equal entries are each kept and counted"},
             160, [](Author& author) {
               const Field field = entry_number(7);
               author.insert(field).insert(field).change(duplicate(1)).change(duplicate(0));
               fill(author, 1).insert(field);
             });
  add_probed(
      sweep, {"duplicate/outlives-source", "4.3.4", "A copy stays when its source has gone"}, 200,
      [](Author& author) {
        fill(author, 2).change(duplicate(0)).change(streams::insertion_with_name_of(1, {"other"}));
        fill(author, 3);
      });
  add_probed(
      sweep, {"duplicate/static-field", "3.2", "An entry may equal a static one, or have no value"},
      200, [](Author& author) {
        author.change(streams::insertion_with_static_name(32, {"bytes"})).change(duplicate(0));
        author.insert({"x", ""})
            .change(duplicate(2))
            .change(streams::insertion_with_name_of(3, {""}));
      });
}

// A ring of entries grows while its start is in the middle; counters pass 8 and 16 bits.
void sweep_long_lives(const Sweep& sweep) {
  for (const std::uint64_t size : {33000, 65550, 66000}) {
    add_with_table(
        sweep,
        {fmt::format("long/entry-of-{}", size), "3.2.1",
         "A large entry is held whole, or not at all", Intent::any},
        {70000, 0}, [&](Author& author) {
          fill(author, 1, size).line(streams::line_with_name_of(0, {"v"})).send().probe_entries();
          fill(author, 2, 3000).probe_evicted();
        });
  }
  add_probed(
      sweep,
      {"long/large-then-small", "3.2", "Many small entries take the place of a few large ones"},
      4096, [](Author& author) {
        for (const std::uint64_t size : {1000, 300, 100, 60, 33, 700, 35})
          fill(author, 4096 / size + 3, size).probe_entries();
      });
  add_probed(sweep,
             {"long/growing-capacity", "3.2.2", "The capacity grows while the table is in use"},
             4096, [](Author& author) {
               for (std::uint64_t capacity = 100; capacity < 4096; capacity += capacity / 2)
                 fill(author.capacity(capacity), capacity / 40 + 3).probe_entries();
             });
  for (const std::uint64_t capacity : {16384, 70000}) {
    add_probed(
        sweep,
        {fmt::format("long/table-of-{}", capacity), "3.2", "A large table fills and turns over"},
        capacity, [&](Author& author) { fill(author, capacity / 30, 35); });
  }
  add_with_table(sweep, {"long/66000-entries", "3.2.4", "The absolute index passes 16 bits"},
                 kUsualSettings, [](Author& author) {
                   fill(author, 7, 35);
                   while (author.insert_count() < 66000)
                     author.change(duplicate(author.newest() - 6));
                   author.probe_entries();
                 });
}

// RFC 9114, section 4.2.2. A refusal leaves the connection, and the blocked streams, as they were.
void sweep_section_limits(const Sweep& sweep) {
  const std::pair<std::string_view, Line> lines[] = {
      {"literal", streams::literal_line({"eeee", true}, {"eeee", true})},
      {"longer-coded", streams::literal_line({"name"}, {"^^^^", true})},
      {"static-name", streams::line_with_static_name(7, {"abcd"})},
      {"entry", streams::entry_line(0)},
      {"dynamic-name", streams::line_with_name_of(0, {"abcde"})}};
  for (const auto& each : lines) {
    for (const bool blocked : {false, true}) {
      add_with_table(sweep,
                     {fmt::format("list-limit/{}{}", each.first, blocked ? "-blocked" : ""),
                      "RFC 9114, section 4.2.2",
                      "A list may reach its limit, also after one that has passed it"},
                     {4096, 1}, [&](Author& author) {
                       for (const std::uint64_t over : {0, 0, 1, 0}) {
                         fill(author, 1).refer(author.newest()).line(each.second).line(each.second);
                         author.section().heading.header_list_limit = 120 - over;
                         blocked ? author.overtake().deliver() : author.send();
                       }
                     });
    }
  }
}

}  // namespace

void sweep_stream_table(const Sweep& sweep) {
  sweep_capacity_limit(sweep);
  for (const Insertion& way : kInsertions) sweep_entry_size(sweep, way);
  sweep_eviction(sweep);
  sweep_duplicates(sweep);
  sweep_long_lives(sweep);
  sweep_section_limits(sweep);
}

}  // namespace hpackcheck::sweeps
