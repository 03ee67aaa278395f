#include "conformance/diff/shrink/shrinker.hpp"

#include "conformance/diff/shrink/search.hpp"

namespace hpackcheck {
namespace {

using namespace shrinking;

void set_cuts_aside(Search& search) {
  if (count_in(search.draft(), &Stage::cuts) == 0) return;
  const bool needless = search.attempt([](Draft& draft) {
    for (Stage& stage : draft.stages) stage.cuts.clear();
  });
  if (!needless) search.start_cutting_everywhere();
}

// The passes that gain most for an attempt come first.
void run_passes(Search& search) {
  std::size_t before = 0;
  do {
    before = search.improvements();
    for (const auto pass : {remove_stages, remove_elements, remove_raw_octets, remove_stages,
                            merge_stages, simplify_forms, simplify_strings, lower_numbers}) {
      pass(search);
    }
  } while (search.improvements() > before && !search.exhausted());
}

}  // namespace

Shrunk shrink(const Story& story, const model::Format& format, const FailsAt& fails_at,
              const ShrinkOptions& options) {
  Search search(story, format, fails_at, options);
  set_cuts_aside(search);
  run_passes(search);
  search.stop_cutting_everywhere();
  remove_cuts(search);
  return {search.story(), !search.exhausted()};
}

}  // namespace hpackcheck
