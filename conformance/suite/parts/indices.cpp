// RFC 7541, section 2.3 and appendix A: every index, in every form.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

void sweep_static_entries(const Sweep& sweep) {
  const HeaderList& entries = sweep.format().tables().static_entries;
  const auto empty_table = sweep.format().new_state();
  for (std::size_t position = 0; position < entries.size(); ++position) {
    const std::string& name = entries[position].name;
    if (name.empty()) continue;
    const std::uint64_t index = empty_table->static_index(position);
    const auto title = [&](std::string_view use, std::string reason) {
      return Title{fmt::format("static/{}/{}", index, use), sweep.sections().static_table,
                   std::move(reason), Intent::any, context_for(name)};
    };
    sweep.add(
        title("indexed", fmt::format("Static entry {} is {}", index, name)),
        [&](Script& script) { script.add(reference(Form::indexed, script.fixed(position))); });
    sweep.add(
        title("name", fmt::format("Every literal can take its name from static entry {}", index)),
        [&](Script& script) {
          std::size_t variant = 0;
          for (const Form form : sweep.literal_forms()) {
            for (const Coding coding : sweep.codings()) {
              const Text value = coded(value_for(name, variant++), coding);
              script.add(literal(form, script.fixed(position), value)).send();
            }
          }
          // One to a block, since a pseudo-header must not repeat.
          for (std::size_t age = 0; age < 2; ++age) {
            script.add(reference(Form::indexed, script.dynamic(age))).send();
          }
          // The literals must have left the static entry as it was.
          script.add(reference(Form::indexed, script.fixed(position)));
        });
  }
}

void refer_to_every_entry(Script& script, Form form) {
  const std::size_t count = script.flush().entry_count();
  for (std::size_t age = 0; age < count && age < script.entry_count(); ++age) {
    script.add(reference(form, script.dynamic(age)));
    // What it stored has a name that is there already. A new one keeps all entries distinct.
    if (form == Form::stored) script.fill(1, 40);
    script.send_if_long();
  }
}

void sweep_dynamic_entries(const Sweep& sweep, Form form) {
  const std::size_t tiny = sweep.has().entry_overhead + 4;
  for (const bool evicted : {false, true}) {
    sweep.add(
        {fmt::format("dynamic/{}/every-index{}", name_of(form), evicted ? "-after-eviction" : ""),
         sweep.sections().index_space,
         fmt::format("Each of hundreds of entries is reached by {}", describe(form))},
        [&](Script& script) {
          script.table_size(static_cast<std::uint32_t>(300 * tiny));
          refer_to_every_entry(script.fill(evicted ? 450 : 300, tiny), form);
        });
  }
}

void sweep_past_the_end(const Sweep& sweep, Form form) {
  const std::size_t tiny = sweep.has().entry_overhead + 3;
  const auto add = [&](std::size_t count, bool evicted) {
    sweep.add({fmt::format("dynamic/{}/past-{}{}", name_of(form), count,
                           evicted ? "-after-eviction" : ""),
               sweep.sections().index_space,
               fmt::format("The last of {} entries, and nothing past it, is reached by {}", count,
                           describe(form)),
               Intent::invalid},
              [&](Script& script) {
                if (evicted || count * tiny > 4096) {
                  script.table_size(static_cast<std::uint32_t>(count * tiny));
                }
                script.fill(evicted ? 2 * count + 1 : count, tiny).flush();
                if (count > 0)
                  script.add(reference(form, script.dynamic(script.entry_count() - 1)));
                script.probe_past(form);
              });
  };
  // Around the powers of two, and where an index of each form grows by an octet.
  for (const std::size_t count : {0,  1,  2,  3,  4,  7,  8,  9,   15,  16,  17,  31,  32,
                                  33, 63, 64, 65, 66, 80, 81, 127, 128, 129, 193, 194, 256}) {
    add(count, false);
    add(count, true);
  }
  for (const std::uint64_t index : {200, 255, 256, 4096, 65535}) {
    sweep.add(
        {fmt::format("dynamic/{}/far-past-{}", name_of(form), index), sweep.sections().index_space,
         fmt::format("Index {} in {} is far past a table of two entries", index, describe(form)),
         Intent::invalid},
        [&](Script& script) { script.fill(2, 40).send().add(reference(form, {index})); });
  }
}

void sweep_within_a_block(const Sweep& sweep, Form form) {
  sweep.add({fmt::format("dynamic/{}/same-block", name_of(form)), sweep.sections().block,
             "An entry can be used in the block that adds it, and older ones move at once"},
            [&](Script& script) {
              script.fill(2, 40).send();
              for (int round = 0; round < 3; ++round) {
                script.fill(1, 40).add(reference(form, script.dynamic(0)));
                script.add(reference(form, script.dynamic(script.entry_count() - 1)));
              }
              script.probe_entries();
            });
  sweep.add(
      {fmt::format("dynamic/{}/evicted-in-same-block", name_of(form)), sweep.sections().eviction,
       "An entry is gone as soon as a field of the same block evicts it", Intent::invalid},
      [&](Script& script) {
        script.table_size(100).fill(2, 50).send().fill(1, 100);
        script.add(reference(form, script.dynamic(1)));
      });
}

void sweep_index_zero(const Sweep& sweep) {
  for (const std::size_t entries : {0, 2}) {
    for (const std::string_view place : {"alone", "first", "last"}) {
      sweep.add({fmt::format("dynamic/index-zero/{}-with-{}-entries", place, entries), "6.1",
                 "An indexed field has index 0", Intent::invalid},
                [&](Script& script) {
                  script.fill(entries, 40).flush();
                  if (place == "last") script.plain_field();
                  script.add(reference(Form::indexed, {0}));
                  if (place == "first") script.plain_field();
                });
    }
  }
}

}  // namespace

void sweep_indices(const Sweep& sweep) {
  sweep_static_entries(sweep);
  for (const Form form : sweep.forms()) {
    sweep_dynamic_entries(sweep, form);
    sweep_past_the_end(sweep, form);
    if (!sweep.has().groups) sweep_within_a_block(sweep, form);
  }
  if (sweep.has().size_updates) sweep_index_zero(sweep);
}

}  // namespace hpackcheck::sweeps
