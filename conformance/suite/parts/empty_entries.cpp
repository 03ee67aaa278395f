// RFC 7541, section 4.4: an empty name or value takes no room in a ring, so its start is also its
// neighbour's, and a full ring looks like an empty one.
#include <fmt/format.h>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::sweeps {
namespace {

void store_short_entry(Script& script, Random& random, bool empty_names) {
  const std::size_t name_size = random.between(empty_names ? 0 : 1, 2);
  const std::size_t value_size = random.pick<std::size_t>({0, 0, 1, 3});
  const Text value = coded(sample_text(value_size, random.next()));
  if (script.entry_count() > 0 && random.one_in(3)) {
    script.add(literal(Form::stored, script.dynamic(random.below(script.entry_count())), value));
  } else {
    script.add(literal(Form::stored, coded(sample_text(name_size, random.next())), value));
  }
}

}  // namespace

void sweep_empty_entries(const Sweep& sweep) {
  for (const bool empty_names : {false, true}) {
    for (const std::uint32_t size : {33, 34, 64, 65, 66, 67, 68, 70, 97, 99, 102, 130, 256, 4096}) {
      sweep.add({fmt::format("table/wrap/empty-{}-in-{}", empty_names ? "names" : "values", size),
                 sweep.sections().eviction,
                 "Entries with empty strings are right in a table that has wrapped",
                 empty_names ? Intent::doubtful : Intent::valid},
                [&](Script& script) {
                  Random random(size);
                  script.table_size(size);
                  for (std::size_t step = 0; step < 200 + size / 2; ++step) {
                    store_short_entry(script, random, empty_names);
                    if (size <= 256 || step % 64 == 0) script.probe_entries();
                  }
                });
    }
  }
}

}  // namespace hpackcheck::sweeps
