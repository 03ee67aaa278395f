// RFC 7541, section 4: what the dynamic table holds, as probes see it.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::sweeps {
namespace {

// A way to store an entry whose name and value come to so many octets. Each invites a different
// miscount: of coded octets, of characters, or without a borrowed name.
struct Shape {
  std::string_view name;
  void (*store)(Script& script, std::size_t octets);
};

void store_value(Script& script, std::string_view unit, std::size_t octets, Coding coding) {
  const std::size_t times = (octets - 1) / unit.size();
  script.store({std::string(octets - times * unit.size(), 'n'), repeated(unit, times)}, coding);
}

constexpr Shape kShapes[] = {
    {"raw",
     [](Script& s, std::size_t octets) {
       s.store({"n", sample_text(octets - 1)});
     }},
    {"short-codes",
     [](Script& s, std::size_t octets) { store_value(s, "e", octets, Coding::huffman); }},
    {"long-codes",
     [](Script& s, std::size_t octets) { store_value(s, "<", octets, Coding::huffman); }},
    {"utf-8",
     [](Script& s, std::size_t octets) { store_value(s, "\xe2\x82\xac", octets, Coding::raw); }},
    {"high-octets",
     [](Script& s, std::size_t octets) { store_value(s, "\xe9", octets, Coding::raw); }},
    {"empty-value",
     [](Script& s, std::size_t octets) {
       s.store({sample_text(octets), ""});
     }},
    {"coded-name",
     [](Script& s, std::size_t octets) {
       s.store({std::string(octets - 1, 'e'), "v"}, Coding::huffman);
     }},
    // In RFC 7541 this entry is "accept".
    {"static-name",
     [](Script& s, std::size_t octets) {
       s.add(literal(Form::stored, s.fixed(18), coded(sample_text(octets - 6))));
     }},
    {"dynamic-name", [](Script& s, std::size_t octets) {
       s.flush().add(literal(Form::stored, s.dynamic(0), coded(sample_text(octets - 3))));
     }}};

struct Fit {
  std::string_view name;
  std::string_view words;
  int excess;
};
constexpr Fit kFits[] = {{"one-under", "is one octet short of", -1},
                         {"exact", "exactly reaches", 0},
                         {"one-over", "is one octet over", 1}};

void sweep_fits(const Sweep& sweep, std::uint32_t size, const Shape& shape, const Fit& fit) {
  const auto add = [&](std::string_view kind, std::size_t entry_size, std::string reason) {
    sweep.add({fmt::format("table/{}/{}-{}-{}", kind, size, shape.name, fit.name),
               sweep.sections().eviction, std::move(reason), Intent::invalid},
              [&](Script& script) {
                if (size != sweep.has().default_table_size) script.table_size(size);
                shape.store(script.fill(1, 40),
                            entry_size - sweep.has().entry_overhead + fit.excess);
                script.probe();
              });
  };
  add("fit", size - 40,
      fmt::format("With a new entry, the table {} its maximum of {}", fit.words, size));
  add("large-entry", size,
      fmt::format("One entry {} the maximum of {}; a larger one empties the table", fit.words,
                  size));
}

void sweep_blanks(const Sweep& sweep) {
  sweep.add({"table/fit/blanks-around-value", sweep.sections().table_size,
             "If blanks around a value are accepted, they count in its size", Intent::doubtful},
            [&](Script& script) {
              script.table_size(200).fill(1, 40).store({"x", " a\t"});
              script.fill(1, 200 - 40 - (4 + sweep.has().entry_overhead) + 1).probe();
            });
}

void sweep_oversize(const Sweep& sweep) {
  for (const Form form : sweep.literal_forms()) {
    for (const std::size_t entries : {0, 1, 3}) {
      sweep.add({fmt::format("table/oversize/{}-after-{}", name_of(form), entries),
                 sweep.sections().eviction,
                 fmt::format("After {} larger than the table, the table still counts right",
                             describe(form)),
                 Intent::invalid},
                [&](Script& script) {
                  script.table_size(200).fill(entries, 50).flush();
                  script.add(literal(form, coded("big"), coded(sample_text(300)))).probe_entries();
                  script.fill(4, 50).probe();
                });
    }
  }
  for (const std::uint32_t size : {0, 1, 31, 32, 33, 34, 65, 66}) {
    sweep.add({fmt::format("table/tiny-maximum/{}", size), sweep.sections().eviction,
               fmt::format("A table of {} octets takes literals, and holds what fits", size),
               Intent::invalid},
              [&](Script& script) { script.table_size(size).fill(3, 33).probe(); });
  }
}

void sweep_evictions(const Sweep& sweep) {
  for (std::size_t count = 1; count <= 6; ++count) {
    for (const Fit& fit : kFits) {
      sweep.add(
          {fmt::format("table/evict/{}-{}", count, fit.name), sweep.sections().eviction,
           fmt::format("A new entry {} the room that the {} oldest leave", fit.words, count),
           Intent::invalid},
          [&](Script& script) {
            script.table_size(350).fill(7, 50).send().fill(1, 50 * count + fit.excess).probe();
          });
    }
  }
  for (const Form form : sweep.forms()) {
    sweep.add(
        {fmt::format("table/evict/oldest-despite-{}", name_of(form)), sweep.sections().eviction,
         "The oldest entry goes first, however recently it was used", Intent::invalid},
        [&](Script& script) {
          script.table_size(200).fill(3, 50).send();
          script.add(reference(form, script.dynamic(2))).send().fill(2, 50).probe();
        });
  }
}

// One step evicts most of a full table, or all of it.
void sweep_mass_evictions(const Sweep& sweep, std::uint32_t size) {
  if (size > 4096 && sweep.has().reference_set) return;
  for (const std::uint32_t kept : {0, 3}) {
    for (const bool by_entry : {false, true}) {
      sweep.add(
          {fmt::format("table/evict/all-but-{}-in-{}-by-{}", kept, size,
                       by_entry ? "entry" : "maximum"),
           by_entry ? sweep.sections().eviction : sweep.sections().table_size,
           fmt::format("Of {} entries, one step leaves {}", size / 35, kept), Intent::invalid},
          [&](Script& script) {
            script.table_size(size).fill(size / 35, 35).flush();
            if (by_entry) script.fill(1, size - 35 * kept);
            if (!by_entry) script.table_size(35 * kept).plain_field();
            script.probe();
          });
    }
  }
}

// Section 4.4: the entry that gives its name is evicted by the entry that takes it.
void sweep_borrowed_names(const Sweep& sweep) {
  for (const std::size_t name_size : {1, 7, 16, 40, 200}) {
    for (const std::size_t entries : {1, 2, 5}) {
      const auto size = static_cast<std::uint32_t>(entries * (name_size + 62));
      sweep.add(
          {fmt::format("table/name-from-evicted/{}-octets-in-{}-entries", name_size, entries),
           sweep.sections().eviction, "An entry takes its name from one that it evicts"},
          [&](Script& script) {
            script.table_size(size);
            for (std::size_t i = 0; i < entries; ++i) {
              script.store({sample_text(name_size, i), sample_text(30)});
            }
            for (std::size_t round = 0; round < 24; ++round) {
              const std::size_t value_size = round == 23 ? size : round % 3 == 2 ? 7 : 30;
              script.flush().add(literal(Form::stored, script.dynamic(script.entry_count() - 1),
                                         coded(sample_text(value_size, round))));
              script.probe_entries();
            }
          });
    }
  }
}

// Where the table is one buffer, a large entry is written over the name that it has yet to copy.
void sweep_overwritten_names(const Sweep& sweep, std::uint32_t size) {
  const std::size_t room = size - sweep.has().entry_overhead;
  for (const std::size_t name_size : {std::size_t{4}, std::size_t{100}, room / 3}) {
    sweep.add(
        {fmt::format("table/name-from-evicted/{}-octets-in-large-entries-of-{}", name_size, size),
         sweep.sections().eviction,
         "An entry that fills most of the table takes its name from the one that it evicts"},
        [&](Script& script) {
          if (size != sweep.has().default_table_size) script.table_size(size);
          script.store({sample_text(name_size), sample_text(room * 3 / 4 - name_size)});
          for (const std::size_t sixteenths : {12, 16, 9, 15, 16, 10, 13, 11, 14}) {
            const std::string value = sample_text(room * sixteenths / 16 - name_size, sixteenths);
            script.flush().add(literal(Form::stored, script.dynamic(0), coded(value)));
            script.probe_entries();
          }
        });
  }
}

void sweep_duplicates(const Sweep& sweep) {
  const Field twin{"twin", sample_text(14)};
  for (const std::size_t later : {0, 1, 2, 3}) {
    sweep.add(
        {fmt::format("table/duplicates/then-{}", later), sweep.sections().index_space,
         "Equal entries each have an index and a size, and leave one by one", Intent::invalid},
        [&](Script& script) {
          script.table_size(200).store(twin).fill(1, 50).store(twin).store(twin);
          script.probe_entries().fill(later, 50).probe();
        });
  }
  sweep.add({"table/duplicates/of-a-static-entry", sweep.sections().index_space,
             "A literal is stored even if the static table has the same field", Intent::invalid},
            [](Script& script) {
              script.fill(1, 40)
                  .store({"accept-encoding", "gzip, deflate"})
                  .store({"accept", ""})
                  .probe();
            });
}

void sweep_tiny_entries(const Sweep& sweep) {
  for (const std::size_t count : {123, 124, 125, 300}) {
    sweep.add(
        {fmt::format("table/tiny-entries/{}", count), sweep.sections().table_size,
         fmt::format("{} entries of 33 octets go through a table of 4096", count), Intent::invalid},
        [&](Script& script) { script.fill(count, 33).probe(); });
  }
  for (const std::uint32_t size : {8192, 16384, 65536, 140000}) {
    if (size > 8192 && sweep.has().reference_set) continue;
    sweep.add({fmt::format("table/tiny-entries/in-{}", size), sweep.sections().table_size,
               fmt::format("A table of {} octets fills with tiny entries", size), Intent::invalid},
              [&](Script& script) { script.table_size(size).fill(size / 35 + 9, 35).probe(); });
  }
  for (const std::size_t count : {127, 128, 129}) {
    if (sweep.has().entry_overhead == 0) return;
    sweep.add({fmt::format("table/tiny-entries/{}-empty", count), sweep.sections().table_size,
               "Entries with no name and no value cost 32 octets each", Intent::doubtful},
              [&](Script& script) { script.fill(count, 32).probe(); });
  }
}

// Rings go wrong when they wrap, and when they grow or shrink while they are wrapped.
void sweep_rings(const Sweep& sweep) {
  for (const std::uint32_t entries : {1, 2, 3, 4, 7, 8, 16, 31, 32, 33, 64}) {
    sweep.add({fmt::format("table/wrap/{}-entries", entries), sweep.sections().eviction,
               fmt::format("A table of about {} entries turns over many times", entries),
               Intent::invalid},
              [&](Script& script) {
                script.table_size(entries * 61);
                for (std::size_t step = 0; step < 60 + 6 * entries; ++step) {
                  script.fill(1, 54 + step % 8 * 2 - (entries == 1 ? 7 : 0));
                  if (step % (entries / 2 + 1) == 0) script.probe_entries();
                }
                script.probe();
              });
  }
  for (const std::size_t turns : {1, 3, 4, 7, 8, 13, 16, 31, 32, 63, 100, 127, 128}) {
    sweep.add({fmt::format("table/grow/after-{}-evictions", turns), sweep.sections().eviction,
               "A few large entries give way to many small ones", Intent::invalid},
              [&](Script& script) {
                script.table_size(2400).fill(4 + turns, 600);
                for (const std::size_t more : {5, 8, 16, 40}) script.fill(more, 35).probe_entries();
                script.probe_past();
              });
    sweep.add(
        {fmt::format("table/resize/after-{}-evictions", turns), sweep.sections().table_size,
         "A table that has wrapped is shrunk and grown, and keeps its order", Intent::invalid},
        [&](Script& script) {
          script.table_size(400).fill(10 + turns, 40);
          for (const std::uint32_t size : {200, 1000, 120, 4096, 0, 360}) {
            script.table_size(size).plain_field().probe_entries();
            script.fill(std::min(size / 40, 30U) + 3, 40).probe_entries();
          }
          script.probe_past();
        });
  }
}

void sweep_long_lives(const Sweep& sweep) {
  sweep.add(
      {"table/large-entry/64-kib", sweep.sections().table_size,
       "One entry's size may need more than 16 bits", Intent::invalid},
      [](Script& script) { script.table_size(65600).fill(2, 40).send().fill(1, 65536).probe(); });
  sweep.add({"table/wrap/70000-insertions", sweep.sections().eviction,
             "The table is right after more insertions than 16 bits can count", Intent::invalid},
            [](Script& script) {
              script.fill(3, 40);
              for (std::size_t count = 0; count < 70000; ++count) {
                script.add(literal(Form::stored, script.dynamic(2), coded(""))).send_if_long();
                if (count > 65300 && count % 50 == 0 && count < 65800)
                  script.fill(1, 41).probe_entries();
              }
              script.probe();
            });
  sweep.add({"table/wrap/large-entries", sweep.sections().table_size,
             "A table counts sizes and offsets beyond 16 bits", Intent::invalid},
            [](Script& script) { script.table_size(100000).fill(17, 7000).probe(); });
}

// The rules meet in ways that no single sweep has.
void walk(const Sweep& sweep, Script& script, Random random) {
  const std::vector<Form> forms = sweep.forms();
  const std::vector<Coding> codings = sweep.codings();
  for (int block = 0; block < 24; ++block) {
    if (random.one_in(4))
      script.table_size(random.pick<std::uint32_t>({0, 70, 150, 256, 600, 4096}));
    for (std::uint64_t left = random.between(1, 8); left > 0; --left) {
      const Form form = random.pick(forms);
      const Field field = script.fresh_field(33 + random.below(random.one_in(8) ? 300 : 30));
      const Text value = coded(field.value, random.pick(codings));
      if (script.entry_count() > 0 && (form == Form::indexed || random.one_in(2))) {
        const Integer index = script.dynamic(random.below(script.entry_count()));
        script.add(form == Form::indexed ? reference(form, index) : literal(form, index, value));
      } else {
        script.add(literal(form == Form::indexed ? Form::stored : form,
                           coded(field.name, random.pick(codings)), value));
      }
    }
    script.send();
  }
  script.probe();
}

}  // namespace

void sweep_table(const Sweep& sweep) {
  for (const Fit& fit : kFits) {
    for (const Shape& shape : kShapes) {
      for (const std::uint32_t size : {200, 4096}) sweep_fits(sweep, size, shape, fit);
    }
    sweep_fits(sweep, 20000, kShapes[0], fit);
  }
  sweep_blanks(sweep);
  sweep_oversize(sweep);
  sweep_evictions(sweep);
  for (const std::uint32_t size : {4096, 16384}) sweep_mass_evictions(sweep, size);
  sweep_borrowed_names(sweep);
  for (const std::uint32_t size : {4096, 16384}) sweep_overwritten_names(sweep, size);
  sweep_duplicates(sweep);
  sweep_tiny_entries(sweep);
  sweep_rings(sweep);
  if (sweep.has().size_updates) sweep_long_lives(sweep);
  for (std::uint64_t seed = 1; seed <= 24; ++seed) {
    sweep.add({fmt::format("table/mixed/{}", seed), sweep.sections().block,
               "Every kind of field and change of size, in a mixed order", Intent::invalid},
              [&](Script& script) { walk(sweep, script, Random(seed)); });
  }
}

}  // namespace hpackcheck::sweeps
