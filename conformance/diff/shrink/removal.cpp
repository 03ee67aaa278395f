#include <algorithm>
#include <bit>
#include <utility>

#include "conformance/diff/shrink/search.hpp"

namespace hpackcheck::shrinking {
namespace {

template <typename Items>
void erase_run(Items& items, std::size_t begin, std::size_t end) {
  items.erase(items.begin() + std::min(begin, items.size()),
              items.begin() + std::min(end, items.size()));
}

template <typename Items>
void append(Items& items, const Items& more) {
  items.insert(items.end(), more.begin(), more.end());
}

// Treats one member of all the stages as a single sequence.
template <typename Items>
void remove_from(Search& search, Items Stage::*member) {
  const auto count = [&] { return count_in(search.draft(), member); };
  for_each_run(search, count, [&](std::size_t begin, std::size_t end) {
    search.attempt([&](Draft& draft) {
      for (Stage& stage : draft.stages) {
        const std::size_t size = (stage.*member).size();
        erase_run(stage.*member, begin, end);
        begin -= std::min(begin, size);
        end -= std::min(end, size);
      }
    });
  });
}

bool resizes(const Line& line) { return is_size_update(line.instruction); }

// Joins a stage to the one before it.
void merge(Draft& draft, std::size_t second_index) {
  Stage& first = draft.stages[second_index - 1];
  const Stage& second = draft.stages[second_index];
  append(first.settings, second.settings);
  if (second.header_list_limit) first.header_list_limit = second.header_list_limit;
  const auto fields_start = std::find_if_not(second.lines.begin(), second.lines.end(), resizes);
  first.lines.insert(std::find_if_not(first.lines.begin(), first.lines.end(), resizes),
                     second.lines.begin(), fields_start);
  first.lines.insert(first.lines.end(), fields_start, second.lines.end());
  first.raw += second.raw;
  if (first.cuts.empty()) first.cuts = second.cuts;
  append(first.fields, second.fields);
  first.expect = second.expect;
  first.error = second.error;
  erase_run(draft.stages, second_index, second_index + 1);
}

// Removes stages, but leaves the table size and the limit as they made them.
void remove_all_but_sizes(Draft& draft, std::size_t begin, std::size_t end) {
  Stage kept = draft.stages[begin];
  kept.settings.clear();
  kept.lines.clear();
  kept.fields.clear();
  for (std::size_t index = begin; index < end; ++index) {
    const Stage& stage = draft.stages[index];
    if (!stage.settings.empty()) kept.settings = {stage.settings.back()};
    if (stage.header_list_limit) kept.header_list_limit = stage.header_list_limit;
    for (const Line& line : stage.lines) {
      if (resizes(line)) kept.lines = {line};
    }
  }
  draft.stages[begin] = std::move(kept);
  erase_run(draft.stages, begin + 1, end);
}

// The complete instructions in a block that is raw as a whole. A count before them may stay too
// large, since the fault comes before it runs out.
void remove_raw_instructions(Search& search) {
  constexpr std::size_t kLongestPrefix = 3;
  const auto parse = [&] {
    const Draft& draft = search.draft();
    return search.format().parse(draft.stages.back().raw, draft.context, {}, false).instructions;
  };
  for_each_run(
      search, [&] { return parse().size(); },
      [&](std::size_t begin, std::size_t end) {
        const std::vector<model::ParsedInstruction> parsed = parse();
        const std::size_t to = parsed[end - 1].offset + parsed[end - 1].length;
        for (std::size_t prefix = 0; prefix <= kLongestPrefix; ++prefix) {
          const std::size_t from = parsed[begin].offset + prefix;
          const auto edit = [&](Draft& draft) { erase_run(draft.stages.back().raw, from, to); };
          if (from >= to || search.attempt(edit)) return;
        }
      });
}

}  // namespace

void for_each_run(const Search& search, const std::function<std::size_t()>& count,
                  const std::function<void(std::size_t begin, std::size_t end)>& remove) {
  for (std::size_t length = std::bit_ceil(count()); length > 0; length /= 2) {
    for (std::size_t end = count(); end > 0 && !search.exhausted();) {
      const std::size_t begin = end - std::min(end, length);
      remove(begin, end);
      end = std::min(begin, count());
    }
  }
}

// The last stage is the one that fails.
void remove_stages(Search& search) {
  for_each_run(
      search, [&] { return search.draft().stages.size() - 1; },
      [&](std::size_t begin, std::size_t end) {
        if (search.attempt([&](Draft& draft) { erase_run(draft.stages, begin, end); })) return;
        if (end - begin == 1) return;
        search.attempt([&](Draft& draft) { remove_all_but_sizes(draft, begin, end); });
      });
}

void remove_cuts(Search& search) { remove_from(search, &Stage::cuts); }

void remove_elements(Search& search) {
  search.attempt([](Draft& draft) {
    for (Stage& stage : draft.stages) stage.header_list_limit.reset();
  });
  // A setting and its size update can only go together.
  for (std::size_t index = 0; index < search.draft().stages.size(); ++index) {
    search.attempt([&](Draft& draft) { draft.stages[index].header_list_limit.reset(); });
    if (index >= search.draft().stages.size()) break;
    search.attempt([&](Draft& draft) {
      draft.stages[index].settings.clear();
      std::erase_if(draft.stages[index].lines, resizes);
    });
  }
  remove_from(search, &Stage::lines);
  remove_from(search, &Stage::fields);
  remove_from(search, &Stage::settings);
}

void remove_raw_octets(Search& search) {
  const auto size = [&] { return search.draft().stages.back().raw.size(); };
  for (std::size_t length = std::bit_floor(size()); length > 0; length /= 2) {
    if (length > size()) continue;
    search.attempt([&](Draft& draft) { draft.stages.back().raw.resize(size() - length); });
  }
  if (search.draft().stages.back().lines.empty()) remove_raw_instructions(search);
  // In a long run of octets that must stay, single ones are not worth an attempt each.
  constexpr std::size_t kMostRuns = 32;
  for_each_run(search, size, [&](std::size_t begin, std::size_t end) {
    if (size() / (end - begin) > kMostRuns) return;
    search.attempt([&](Draft& draft) { erase_run(draft.stages.back().raw, begin, end); });
  });
}

void merge_stages(Search& search) {
  for_each_run(
      search, [&] { return search.draft().stages.size() - 1; },
      [&](std::size_t begin, std::size_t end) {
        search.attempt([&](Draft& draft) {
          for (std::size_t index = end; index > begin; --index) merge(draft, index);
        });
      });
}

}  // namespace hpackcheck::shrinking
