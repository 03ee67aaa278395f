// RFC 9204, sections 2.2.3, 3.1 and 3.2.4 to 3.2.6: every form of index, in every prefix.
#include <fmt/format.h>

#include <set>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/streams/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

// Each is a valid index, if a decoder drops the high bits.
constexpr std::uint64_t kAliases[] = {1 << 8, 1 << 16, 1ULL << 31, 1ULL << 32, 1ULL << 61};

Line marked(Line line) {
  line.form.never_indexed = true;
  return line;
}

void sweep_static_entries(const Sweep& sweep) {
  const HeaderList& entries = sweep.format().tables().static_entries;
  for (std::uint64_t index = 0; index < entries.size(); ++index) {
    const Field& entry = entries[index];
    const Text value{value_for(entry.name)};
    const auto title = [&](std::string_view use, std::string section,
                           Intent intent = Intent::valid) {
      return Title{fmt::format("static/{}/{}", index, use), std::move(section),
                   fmt::format("Static entry {} is {}: {}", index, entry.name, entry.value), intent,
                   context_for(entry.name)};
    };
    // Some entries are not valid HTTP as they stand.
    add_story(sweep, title("indexed", "A", Intent::any), {},
              [&](Author& author) { author.line(streams::static_line(index)); });
    add_story(sweep, title("name", "4.5.4"), {}, [&](Author& author) {
      const Line line = streams::line_with_static_name(index, value);
      author.line(line).send().line(marked(line));
    });
    add_with_table(sweep, title("inserted", "4.3.2"), kUsualSettings, [&](Author& author) {
      author.change(streams::insertion_with_static_name(index, value)).refer(0);
    });
  }
}

void sweep_static_range(const Sweep& sweep) {
  std::vector<std::uint64_t> indices{99, 100, 127, 128, 190, 191, qpack::kLargestInteger};
  for (const std::uint64_t alias : kAliases) indices.push_back(alias + 7);
  for (const std::uint64_t index : indices) {
    const auto title = [&](std::string_view use) {
      return Title{fmt::format("static/out-of-range/{}-{}", use, index), "3.1",
                   "The static table ends at index 98", Intent::invalid};
    };
    for (const bool has_entries : {false, true}) {
      // HPACK's dynamic entries follow the static ones. QPACK's do not.
      if (has_entries && index > 100) continue;
      const auto add = [&](std::string_view use, const Line& line) {
        add_story(sweep, title(fmt::format("{}{}", use, has_entries ? "-beside-entries" : "")),
                  has_entries ? kUsualSettings : StreamSettings{}, [&](Author& author) {
                    if (has_entries) fill(author.open_table(), 3).refer(2);
                    author.line(line);
                  });
      };
      add("indexed", streams::static_line(index));
      add("name", streams::line_with_static_name(index, {"v"}));
      add("never-indexed-name", marked(streams::line_with_static_name(index, {"v"})));
    }
    add_with_table(sweep, title("inserted"), kUsualSettings, [&](Author& author) {
      fill(author, 3).change(streams::insertion_with_static_name(index, {"v"})).deliver();
    });
  }
}

void sweep_valid_references(const Sweep& sweep, const Reference& reference) {
  const std::vector<std::uint64_t> edges = edges_of_prefix(reference.prefix_bits);
  for (const std::uint64_t index : std::set(edges.begin(), edges.end())) {
    add_with_table(
        sweep,
        {fmt::format("index/{}/{}", reference.name, index), std::string(reference.section),
         fmt::format("The index {} leads to its entry", index)},
        {index < 90 ? 4096U : 16384U, 0}, [&](Author& author) {
          fill(author, index + 3);
          for (const bool never_indexed : {false, true}) {
            reference.add_to(author, reference.is_post_base ? index + 1 : 1, index);
            author.section().lines.back().form.never_indexed =
                never_indexed && reference.is_literal;
            // The Base of a relative index is then the count, as is usual.
            if (!reference.is_post_base) author.refer(index + 1);
            author.send();
          }
        });
  }
}

struct Flaw {
  std::string_view name;
  std::string_view reason;
  void (*write)(Author& author, const Reference& reference);
};

// The table has room for four entries, and has had the six that are numbered 0 to 5.
constexpr Flaw kFlaws[] = {
    {"evicted", "An index leads to an entry that has been evicted",
     [](Author& author, const Reference& reference) { reference.add_to(author.refer(5), 1, 1); }},
    {"evicted-alone", "The only entry that a section needs has been evicted",
     [](Author& author, const Reference& reference) { reference.add_to(author, 1, 0); }},
    {"at-the-count", "An entry is there, but its index is not below the Required Insert Count",
     [](Author& author, const Reference& reference) {
       reference.add_to(author.refer(3), 4, 0);
       author.section().count_excess = -1;
     }},
    {"past-the-count", "An entry is there, but its index is above the Required Insert Count",
     [](Author& author, const Reference& reference) {
       reference.add_to(author.refer(3), 5, 1);
       author.section().count_excess = -2;
     }},
    {"with-count-0", "An entry is there, but the Required Insert Count is 0",
     [](Author& author, const Reference& reference) {
       reference.add_to(author, 4, reference.is_post_base ? 4 : 0);
       author.section().count_excess = -5;
     }},
    {"not-yet-inserted", "An index leads to the entry after the newest",
     [](Author& author, const Reference& reference) {
       reference.add_to(author.refer(5), 6, 0);
       author.section().count_excess = -1;
     }},
    {"a-range-ahead", "An index leads to an entry of the table, but only modulo 2 * MaxEntries",
     [](Author& author, const Reference& reference) {
       reference.add_to(author.refer(5), 14, reference.is_post_base ? 10 : 0);
       author.section().count_excess = -9;
     }},
    {"a-table-ahead", "An index leads to an entry of the table, but only modulo MaxEntries",
     [](Author& author, const Reference& reference) {
       reference.add_to(author.refer(5), 9, reference.is_post_base ? 5 : 0);
       author.section().count_excess = -4;
     }},
};

void sweep_invalid_references(const Sweep& sweep, const Reference& reference) {
  const auto title = [&](const std::string& name, std::string_view reason) {
    return Title{fmt::format("index/{}/{}", reference.name, name), "2.2.3", std::string(reason),
                 Intent::invalid};
  };
  for (const Flaw& flaw : kFlaws) {
    add_with_table(sweep, title(std::string(flaw.name), flaw.reason), {160, 1},
                   [&](Author& author) { flaw.write(fill(author, 6).settle(), reference); });
  }
  for (const Flaw& flaw : {kFlaws[0], kFlaws[5]}) {
    Title blocked = title(fmt::format("{}-blocked", flaw.name), flaw.reason);
    add_with_table(sweep, blocked, {160, 1}, [&](Author& author) {
      flaw.write(fill(fill(author, 5).settle(), 1), reference);
      author.overtake().deliver();
    });
  }
  add_story(sweep, title("without-a-table", "There is no dynamic table to refer to"), {},
            [&](Author& author) { author.line(reference.line({0})); });
  add_with_table(sweep, title("in-an-empty-table", "No entry has been inserted"), kUsualSettings,
                 [&](Author& author) { author.line(reference.line({0})); });
  std::vector<Integer> indices{{2}, {3}, {.verbatim = "\x80\x80\x80\x80\x80\x80\x80\x80\x80\x02"}};
  for (const std::uint64_t alias : kAliases) indices.push_back({alias});
  for (const Integer& index : indices) {
    add_with_table(
        sweep,
        title(index.verbatim.empty() ? fmt::format("beyond-{}", index.value) : "beyond-64-bits",
              "An index leads outside the table"),
        kUsualSettings, [&](Author& author) {
          fill(author, 2).refer(1).line(reference.line(index));
          if (reference.is_post_base) author.section().base = 0;
        });
  }
}

// On the encoder stream an index counts from the newest entry, which each insertion changes.
void sweep_encoder_references(const Sweep& sweep, bool duplicates) {
  const std::string folder = duplicates ? "index/duplicate/" : "index/inserted-name/";
  const std::string section = duplicates ? "4.3.4" : "4.3.2";
  const auto from = [&](std::uint64_t entry) {
    return duplicates ? streams::duplicate(entry) : streams::insertion_with_name_of(entry, {"v"});
  };
  for (const std::uint64_t index : edges_of_prefix(duplicates ? 5 : 6)) {
    add_with_table(sweep,
                   {folder + std::to_string(index), section,
                    fmt::format("The index {} leads to its entry", index)},
                   {index < 90 ? 4096U : 16384U, 0}, [&](Author& author) {
                     fill(author, index + 2).change(from(1)).change(from(2));
                     author.refer(author.newest()).refer(author.newest() - 1);
                   });
  }
  add_with_table(
      sweep, {folder + "evicted", "2.2.3", "An index leads to an evicted entry", Intent::invalid},
      {160, 0}, [&](Author& author) { fill(author, 6).settle().change(from(1)).deliver(); });
  add_with_table(sweep,
                 {folder + "cleared", "2.2.3",
                  "An index leads to an entry from before the table was cleared", Intent::invalid},
                 kUsualSettings, [&](Author& author) {
                   fill(author, 2).capacity(0).open_table().deliver().change(from(1)).deliver();
                 });
  for (const std::uint64_t entries : {0, 2}) {
    std::vector<std::uint64_t> indices{entries, entries + 1};
    indices.insert(indices.end(), std::begin(kAliases), std::end(kAliases));
    for (const std::uint64_t index : indices) {
      add_with_table(sweep,
                     {fmt::format("{}beyond-{}-of-{}", folder, index, entries), "2.2.3",
                      "An index leads to before the first entry", Intent::invalid},
                     kUsualSettings, [&](Author& author) {
                       Change change{from(0).form};
                       change.form.number = {index};
                       fill(author, entries).deliver().change(change).deliver();
                     });
    }
  }
}

// Section 4.5.4: the mark belongs to the line, and neither to an entry nor to the next line.
void sweep_marks(const Sweep& sweep) {
  for (const std::uint64_t base : {0, 1}) {
    add_with_table(
        sweep,
        {fmt::format("never-indexed/with-base-{}", base), "4.5.4",
         "Each literal has its own N bit, and an indexed line has none"},
        kUsualSettings, [&](Author& author) {
          fill(author, 1);
          for (const Line& literal :
               {plain_line(), streams::literal_line({"x", true}, {"y", true}),
                streams::line_with_static_name(7, {"v"}), streams::line_with_name_of(0, {"v"})}) {
            for (const Line& next : {literal, streams::entry_line(0), streams::static_line(32)})
              author.line(marked(literal)).line(next);
            author.line(marked(literal)).section().base = base;
            author.send().refer(0).send();
          }
        });
  }
}

}  // namespace

void sweep_stream_indices(const Sweep& sweep) {
  sweep_static_entries(sweep);
  sweep_static_range(sweep);
  for (const Reference& reference : kReferences) {
    sweep_valid_references(sweep, reference);
    sweep_invalid_references(sweep, reference);
  }
  for (const bool duplicates : {false, true}) sweep_encoder_references(sweep, duplicates);
  sweep_marks(sweep);
}

}  // namespace hpackcheck::sweeps
