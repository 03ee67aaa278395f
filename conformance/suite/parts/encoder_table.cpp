// Encoders: the table stays in step with the decoder's, under any settings.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::sweeps {
namespace {

using Sizes = std::vector<std::uint32_t>;

HeaderList fresh_fields(Script& script, std::size_t count, std::size_t entry_size) {
  HeaderList fields;
  while (fields.size() < count) fields.push_back(script.fresh_field(entry_size));
  return fields;
}

// In lists of a modest size.
void send_in_parts(Script& script, const HeaderList& fields, std::size_t copies) {
  HeaderList part;
  for (const Field& field : fields) {
    part.insert(part.end(), copies, field);
    if (list_size(part) > 6000 || &field == &fields.back()) script.list(std::exchange(part, {}));
  }
}

// Each field twice, for encoders that store only what has repeated.
void introduce(Script& script, const HeaderList& fields) { send_in_parts(script, fields, 2); }

// Newest first: all that the encoder still holds is referred to before a miss can evict it.
void recall(Script& script, const HeaderList& fields) {
  send_in_parts(script, HeaderList(fields.rbegin(), fields.rend()), 1);
}

HeaderList with_value(HeaderList fields, const std::string& value) {
  for (Field& field : fields) field.value = value;
  return fields;
}

// An encoder that counts too little refers to an entry that the decoder has evicted.
void sweep_fits(const Sweep& sweep, std::uint32_t size) {
  const std::pair<std::string_view, std::string_view> kinds[] = {{"text", "q"},
                                                                 {"short-codes", "e"},
                                                                 {"utf-8", "\xc3\xa9"},
                                                                 {"static-name", "q"},
                                                                 {"one-name", "q"}};
  for (const auto& kind : kinds) {
    for (const std::size_t excess : {0, 1}) {
      sweep.add(
          {fmt::format("encoder/fit/{}-{}-{}", size, kind.first, excess > 0 ? "one-over" : "exact"),
           sweep.sections().eviction,
           fmt::format("Four entries come to {} octets in a table of {}", size + excess, size)},
          [&](Script& script) {
            if (size != sweep.has().default_table_size) script.setting(size);
            HeaderList fields = fresh_fields(script, 4, size / 4);
            for (Field& field : fields) {
              const std::string tag = field.name;
              if (kind.first == "static-name") field.name = "user-agent";
              if (kind.first == "one-name") field.name = "x";
              const std::size_t octets = size / 4 - sweep.has().entry_overhead - field.name.size() +
                                         (&field == &fields.back() ? excess : 0);
              field.value = tag + repeated(kind.second, (octets - tag.size()) / kind.second.size());
              field.value.resize(octets, 'q');
            }
            introduce(script, fields);
            recall(script, fields);
            recall(script, with_value(fields, "v"));
          });
    }
  }
  for (const std::uint32_t entry_size : {size - 1, size, size + 1, 3 * size}) {
    sweep.add(
        {fmt::format("encoder/large-entry/{}-in-{}", entry_size, size), sweep.sections().eviction,
         "A field as large as the table, or larger, leaves both tables the same"},
        [&](Script& script) {
          if (size != sweep.has().default_table_size) script.setting(size);
          const HeaderList small = fresh_fields(script, 3, 40);
          const Field large = script.fresh_field(entry_size);
          for (const std::string& name : {large.name, small[0].name}) {
            introduce(script, small);
            script.list({{name, large.value}}).list({{name, large.value}, {name, "v"}});
            recall(script, small);
          }
        });
  }
}

void sweep_largest_entry(const Sweep& sweep) {
  sweep.add({"encoder/large-entry/64-kib", sweep.sections().table_size,
             "One field's size may need more than 16 bits"},
            [](Script& script) {
              const HeaderList small = fresh_fields(script, 3, 40);
              const Field large = script.fresh_field(65536);
              introduce(script, small);
              recall(script.list({large}).list({large}), small);
            });
}

void sweep_every_index(const Sweep& sweep) {
  for (const std::uint32_t size : {4096, 16384, 65536}) {
    if (size > 4096 && sweep.has().reference_set) return;
    sweep.add(
        {fmt::format("encoder/every-index/in-{}", size), sweep.sections().index_space,
         fmt::format("Each entry and each name of a full table of {} has the right index", size)},
        [&](Script& script) {
          if (size != sweep.has().default_table_size) script.setting(size);
          const HeaderList fields = fresh_fields(script, size / 36 + 5, 36);
          introduce(script, fields);
          recall(script, fields);
          // Storing these moves the older names through every index.
          recall(script, with_value(fields, "w"));
          introduce(script, fields);
          script.list({fields[fields.size() / 2]});
          introduce(script, with_value(fields, "u"));
        });
  }
  sweep.add({"encoder/every-index/names", sweep.sections().index_space,
             "A name is borrowed from each age of entry in turn"},
            [](Script& script) {
              script.setting(16384);
              for (const std::size_t age : {0, 1, 2, 64, 65, 66, 80, 81, 82, 128, 129, 130, 193}) {
                const HeaderList fields = fresh_fields(script, age + 1, 36);
                introduce(script, fields);
                script.list({fields.front(), {fields.front().name, "other"}});
              }
            });
}

// Names and values come from small pools, so that hits, misses and evictions are all common.
void churn(const Sweep& sweep, Script& script, Random random, const Sizes& settings) {
  const HeaderList pool = fresh_fields(script, random.pick<std::size_t>({4, 12, 40}), 40);
  const std::uint64_t values = random.pick<std::uint64_t>({2, 5, 30});
  const std::size_t longest = random.pick<std::size_t>({6, 40, 400});
  for (int block = 0; block < 40; ++block) {
    if (block == 0 && settings.size() == 1) script.setting(settings.front());
    while (settings.size() > 1 && random.one_in(4)) script.setting(random.pick(settings));
    HeaderList fields(random.between(1, 12));
    for (Field& field : fields) {
      field.name = random.one_in(4) ? random.pick({"accept", "etag", "server", "www-authenticate"})
                                    : random.pick(pool).name;
      const std::uint64_t variant = random.below(values);
      field.value = sample_text(variant * 37 % longest, variant);
      field.never_indexed = field.mark_stated = sweep.has().never_indexed && random.one_in(20);
    }
    script.list(std::move(fields));
  }
}

void sweep_churn(const Sweep& sweep) {
  const std::pair<std::string_view, Sizes> kinds[] = {
      {"default", {}},
      {"in-100", {100}},
      {"in-256", {256}},
      {"in-1000", {1000}},
      {"changing", {0, 64, 100, 256, 1000, 4096, 8192}}};
  for (const auto& kind : kinds) {
    for (std::uint64_t seed = 1; seed <= 8; ++seed) {
      sweep.add({fmt::format("encoder/churn/{}-{}", kind.first, seed), sweep.sections().eviction,
                 "Fields and names come back while the table turns over"},
                [&](Script& script) { churn(sweep, script, Random(seed), kind.second); });
    }
  }
  if (!sweep.has().size_updates) return;
  sweep.add({"encoder/churn/70000-fields", sweep.sections().eviction,
             "Indices are right after more insertions than 16 bits can count"},
            [](Script& script) {
              for (int block = 0; block < 140; ++block) {
                HeaderList fields = fresh_fields(script, 500, 35);
                fields.insert(fields.end(), {fields[499], fields[450], fields[384], fields[383]});
                script.list(std::move(fields));
              }
            });
}

void sweep_settings(const Sweep& sweep, const Sizes& settings, bool at_start) {
  sweep.add({fmt::format("encoder/setting/{}{}", fmt::join(settings, "-"),
                         at_start ? "-at-the-start" : ""),
             sweep.sections().table_size,
             fmt::format("The table follows the settings {}, {}", fmt::join(settings, ", "),
                         at_start ? "sent before any list" : "sent between two lists")},
            [&](Script& script) {
              const HeaderList before = fresh_fields(script, 5, 50);
              if (!at_start) introduce(script, before);
              for (const std::uint32_t setting : settings) script.setting(setting);
              recall(script, before);
              // More than the default table holds, in case it grew without a word.
              const HeaderList after = fresh_fields(script, settings.back() > 4096 ? 10 : 3,
                                                    settings.back() > 4096 ? 500 : 50);
              introduce(script, after);
              recall(script, after);
              recall(script, before);
            });
}

void sweep_all_settings(const Sweep& sweep) {
  for (const std::uint32_t size :
       {0U,     1U,     30U,    31U,      32U,         49U,         50U,        100U,
        158U,   159U,   249U,   250U,     4095U,       4096U,       4097U,      16414U,
        16415U, 65535U, 65536U, 1U << 24, 0x7fffffffU, 0x80000000U, 0xffffffffU}) {
    for (const bool at_start : {false, true}) sweep_settings(sweep, {size}, at_start);
  }
  constexpr std::uint32_t kSizes[] = {0, 100, 200, 4096, 8192};
  for (const std::uint32_t first : kSizes) {
    for (const std::uint32_t second : kSizes) {
      for (const bool at_start : {false, true}) sweep_settings(sweep, {first, second}, at_start);
      for (const std::uint32_t third : {100, 4096, 8192})
        sweep_settings(sweep, {first, second, third}, false);
    }
  }
  for (const std::uint32_t first : kSizes) {
    sweep.add(
        {fmt::format("encoder/setting/each-after-{}", first), sweep.sections().table_size,
         "Each change of the setting is signalled afresh, also before a list of static fields"},
        [&](Script& script) {
          const HeaderList fields = fresh_fields(script, 5, 50);
          for (const std::uint32_t second : kSizes) {
            script.setting(first).list({{":method", "GET"}});
            introduce(script, fields);
            recall(script.setting(second), fields);
          }
        });
  }
}

// An encoder that writes nothing for an empty list still owes its size update.
void sweep_empty_lists(const Sweep& sweep, const Sizes& settings) {
  sweep.add({fmt::format("encoder/setting/{}-with-empty-lists", fmt::join(settings, "-")),
             sweep.sections().table_size, "An empty list does not lose a change of the setting"},
            [&](Script& script) {
              const HeaderList fields = fresh_fields(script, 5, 50);
              introduce(script, fields);
              for (const std::uint32_t setting : settings) script.setting(setting).list({});
              recall(script, fields);
            });
}

}  // namespace

void sweep_encoder_table(const Sweep& sweep) {
  for (const std::uint32_t size : {256, 4096}) sweep_fits(sweep, size);
  sweep_every_index(sweep);
  sweep_churn(sweep);
  sweep_all_settings(sweep);
  if (!sweep.has().size_updates) return;
  sweep_largest_entry(sweep);
  for (const Sizes& settings : {Sizes{0}, {100}, {0, 4096}, {200, 100}}) {
    sweep_empty_lists(sweep, settings);
  }
}

}  // namespace hpackcheck::sweeps
