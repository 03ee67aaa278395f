// RFC 7541, sections 4.2, 4.3 and 6.3, and RFC 9113, section 4.3.1.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

using Sizes = std::vector<std::uint32_t>;

// No size, each size, and each pair of sizes.
std::vector<Sizes> sequences() {
  constexpr std::uint32_t kSizes[] = {0, 100, 4096, 8192};
  std::vector<Sizes> all{{}};
  for (const std::uint32_t first : kSizes) {
    all.push_back({first});
    for (const std::uint32_t second : kSizes) all.push_back({first, second});
  }
  return all;
}

std::string joined(const Sizes& sizes, std::string_view separator) {
  return sizes.empty() ? "none" : fmt::format("{}", fmt::join(sizes, separator));
}

void sweep_orders(const Sweep& sweep, const Sizes& settings, const Sizes& updates) {
  // The second update would not be reached.
  if (updates.size() == 2 && updates[0] > (settings.empty() ? 4096 : settings.back())) return;
  // Two entries fit a table of 100 octets, and three do not.
  for (const std::size_t entries : {0, 2, 3}) {
    if (entries != 3 && updates.size() == 2) continue;
    sweep.add({fmt::format("size-update/order/settings-{}/updates-{}-with-{}-entries",
                           joined(settings, "-"), joined(updates, "-"), entries),
               sweep.sections().table_size,
               fmt::format("With {} octets in the table; settings: {}; size updates: {}",
                           40 * entries, joined(settings, ", "), joined(updates, ", ")),
               Intent::any},
              [&](Script& script) {
                script.fill(entries, 40).flush();
                for (const std::uint32_t setting : settings) script.setting(setting);
                for (const std::uint32_t size : updates) script.size_update(size);
                script.plain_field().probe_entries();
                // This shows the maximum that is now in force.
                script.fill(1, 4000).fill(3, 40).probe();
              });
  }
}

void sweep_shrinking(const Sweep& sweep) {
  for (std::uint32_t entries = 0; entries <= 4; ++entries) {
    for (const std::uint32_t size :
         {50 * entries, 50 * entries + 1, 50 * entries + 31, 50 * entries + 49}) {
      for (const bool regrown : {false, true}) {
        sweep.add({fmt::format("size-update/evicts/to-{}{}", size, regrown ? "-and-back" : ""),
                   sweep.sections().table_size,
                   fmt::format("A maximum of {} keeps {} of four entries of 50 octets{}", size,
                               entries, regrown ? "; a larger one brings none back" : ""),
                   Intent::invalid},
                  [&](Script& script) {
                    script.table_size(300).fill(4, 50).table_size(size).plain_field();
                    if (regrown) script.table_size(4096).plain_field();
                    script.probe();
                  });
      }
    }
  }
}

void add_field(Script& script, Form form, bool new_name) {
  if (new_name) {
    script.add(literal(form, coded("name"), coded("value")));
  } else {
    script.add(reference(form, script.entry_count() > 0 ? script.dynamic(0) : script.fixed(18)));
  }
}

void sweep_late_updates(const Sweep& sweep, Form form, bool new_name) {
  for (const std::size_t entries : {0, 2}) {
    for (const std::string_view shape :
         {"at-the-end", "between-fields", "unchanged-size", "again"}) {
      sweep.add({fmt::format("size-update/after-field/{}{}-{}-with-{}-entries", name_of(form),
                             new_name ? "-new-name" : "", shape, entries),
                 "4.2", fmt::format("A size update follows {}", describe(form)), Intent::invalid},
                [&](Script& script) {
                  script.fill(entries, 40).flush();
                  if (shape == "again") script.size_update(200);
                  add_field(script, form, new_name);
                  script.size_update(shape == "unchanged-size" ? 4096 : 0);
                  if (shape != "at-the-end") script.plain_field();
                });
    }
  }
}

void sweep_first_fields(const Sweep& sweep, Form form, bool new_name) {
  const std::string field = fmt::format("{}{}", name_of(form), new_name ? "-new-name" : "");
  for (const std::uint32_t setting : {0, 79}) {
    sweep.add(
        {fmt::format("size-update/missing/{}-after-setting-{}", field, setting),
         "RFC 9113, section 4.3.1",
         fmt::format("The entries no longer fit the setting, yet the block opens with {}",
                     describe(form)),
         Intent::invalid},
        [&](Script& script) { add_field(script.fill(2, 40).setting(setting), form, new_name); });
  }
  sweep.add({"size-update/in-each-block/" + field, "4.2",
             fmt::format("A block may open with a size update though the last ended with {}",
                         describe(form))},
            [&](Script& script) {
              for (const std::uint32_t size : {4096, 200, 200, 4096, 100, 300}) {
                add_field(script.size_update(size), form, new_name);
                script.send();
              }
              script.probe_entries();
            });
}

void sweep_limits(const Sweep& sweep) {
  for (const std::uint32_t setting : {0, 1, 30, 31, 100, 4095, 4096, 4097, 65536}) {
    for (const bool later : {false, true}) {
      for (const std::uint32_t excess : {0, 1}) {
        sweep.add({fmt::format("size-update/limit/{}-{}{}", excess > 0 ? "above" : "at", setting,
                               later ? "-in-a-later-block" : ""),
                   "6.3",
                   fmt::format("A size update is {} the setting of {}",
                               excess > 0 ? "one above" : "exactly", setting),
                   excess > 0 ? Intent::invalid : Intent::valid},
                  [&](Script& script) {
                    if (setting != 4096) script.setting(setting);
                    if (later)
                      script.size_update(setting / 2).plain_field().send().plain_field().send();
                    script.size_update(setting + excess).fill(2, 40).probe_entries();
                  });
      }
    }
  }
  for (const std::uint32_t setting : {100, 4096, 8192}) {
    sweep.add({fmt::format("size-update/limit/above-{}-then-within", setting), "6.3",
               "A second size update does not excuse a first above the setting", Intent::invalid},
              [&](Script& script) {
                if (setting != 4096) script.setting(setting);
                script.size_update(setting + 1).size_update(setting).plain_field();
              });
  }
  sweep.add({"size-update/limit/earlier-setting-is-gone", "6.3",
             "Only the last setting bounds a size update", Intent::invalid},
            [](Script& script) {
              script.table_size(8192).plain_field().table_size(5000).plain_field().send();
              script.size_update(5001).plain_field();
            });
}

// The encoder has already chosen a table no larger than the new setting.
void sweep_needless_updates(const Sweep& sweep) {
  for (const std::uint32_t setting : {100, 101, 2000, 4096, 9000}) {
    sweep.add(
        {fmt::format("size-update/not-needed/setting-{}", setting), "RFC 9113, section 4.3.1",
         fmt::format("A setting of {} needs no size update, and leaves a maximum of 100 alone",
                     setting),
         Intent::invalid},
        [&](Script& script) {
          script.size_update(100).fill(2, 40).setting(setting).probe_entries();
          script.setting(setting).fill(1, 40).probe();
        });
  }
  sweep.add(
      {"size-update/not-needed/twice", "4.2",
       "One size update answers a lowered setting for all later blocks"},
      [](Script& script) {
        script.fill(3, 40);
        for (const std::uint32_t setting : {100, 50, 200, 40}) {
          script.setting(setting).size_update(setting).fill(1, 40).probe_entries().probe_entries();
        }
      });
}

void sweep_bare_blocks(const Sweep& sweep) {
  sweep.add({"size-update/missing/empty-block", "RFC 9113, section 4.3.1",
             "The entries no longer fit the setting, yet the next block is empty", Intent::invalid},
            [](Script& script) { script.fill(2, 40).setting(0).send(); });
  for (const Sizes& updates : {Sizes{0}, {100}, {4096}, {0, 4096}, {100, 200}}) {
    sweep.add({"size-update/alone/" + joined(updates, "-"), "4.2",
               "A block of nothing but size updates is an empty list", Intent::invalid},
              [&](Script& script) {
                script.fill(3, 40).flush();
                for (const std::uint32_t size : updates) script.size_update(size);
                script.probe();
              });
  }
  for (const std::size_t count : {3, 4, 50}) {
    sweep.add({fmt::format("size-update/many/{}", count), "4.2",
               fmt::format("If {} size updates are accepted, each of them counts", count),
               Intent::doubtful},
              [&](Script& script) {
                script.fill(3, 40).flush();
                for (std::size_t left = count; left > 0; --left)
                  script.size_update(left == 2 ? 40 : 4096);
                script.plain_field().probe();
              });
  }
}

}  // namespace

void sweep_size_updates(const Sweep& sweep) {
  sweep_shrinking(sweep);
  if (!sweep.has().size_updates) {
    for (const Sizes& settings : sequences()) sweep_orders(sweep, settings, {});
    return;
  }
  for (const Sizes& settings : sequences()) {
    for (const Sizes& updates : sequences()) sweep_orders(sweep, settings, updates);
  }
  for (const Form form : sweep.forms()) {
    for (const bool new_name : {false, true}) {
      if (new_name && form == Form::indexed) continue;
      sweep_late_updates(sweep, form, new_name);
      sweep_first_fields(sweep, form, new_name);
    }
  }
  sweep_limits(sweep);
  sweep_needless_updates(sweep);
  sweep_bare_blocks(sweep);
}

}  // namespace hpackcheck::sweeps
