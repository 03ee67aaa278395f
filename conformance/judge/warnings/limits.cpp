// RFC 9113, sections 6.5.2 and 10.5.1: a list limit is advisory, but it is all that stands between
// a small block and a huge list.
#include <fmt/format.h>

#include <algorithm>

#include "conformance/judge/warnings/warnings.hpp"
#include "conformance/support/text.hpp"

namespace hpackcheck::warnings {
namespace {

constexpr std::uint64_t kLimit = 500;

struct Excess {
  std::string_view form;
  Story story;
};

bool is_accepted(const Examinee& examinee, const Story& story) {
  return ends_well(converse(examinee, Role::decoder, requests_for(story, Role::decoder)));
}

Story over_limit(const Examinee& examinee, const Instructions& block,
                 std::vector<Case> earlier = {}) {
  earlier.push_back(block_of(examinee, block));
  earlier.back().header_list_limit = kLimit;
  return {.cases = std::move(earlier)};
}

// Each has twice the limit in its names and values alone.
std::vector<Excess> excesses(const Examinee& examinee) {
  const std::string quarter(kLimit / 2, 'a');
  const auto four = [&](const Instruction& field, std::vector<Case> earlier = {}) {
    return over_limit(examinee, Instructions(4, field), std::move(earlier));
  };
  const Integer newest{examinee.format.new_state()->dynamic_index(0)};
  const Case stores = block_of(examinee, {literal(quarter, {"a"}, Storage::stored)});
  Story in_fragments = four(literal("a", {quarter}));
  Case& cut = in_fragments.cases.back();
  for (std::size_t at = 100; at < cut.wire->size(); at += 100) cut.cuts.push_back(at);
  return {{"literals", four(literal("a", {quarter}))},
          {"Huffman-coded literals", four(literal("a", {quarter, true}))},
          {"literals with indexing", four(literal("a", {quarter}, Storage::stored))},
          {"never-indexed literals", four(literal("a", {quarter}, Storage::never_indexed))},
          {"indexed fields", four({.number = newest}, {stores})},
          {"indexed names", four({.operation = Operation::literal,
                                  .storage = Storage::ephemeral,
                                  .number = newest,
                                  .values = {Text{}}},
                                 {stores})},
          {"a block in fragments", std::move(in_fragments)}};
}

void inquire_into_limit(const Examinee& examinee, std::vector<Finding>& found) {
  std::vector<Excess> accepted = excesses(examinee);
  const std::size_t tried = accepted.size();
  std::erase_if(accepted,
                [&](const Excess& excess) { return !is_accepted(examinee, excess.story); });
  const std::string section = "RFC 9113, section 6.5.2";
  const std::string expected =
      fmt::format("a refusal, since the list is over the limit of {}", kLimit);
  if (!accepted.empty()) {
    const std::string forms =
        accepted.size() == tried ? "" : fmt::format(" to {}", accepted.front().form);
    found.push_back(
        warning(examinee, Role::decoder,
                {"list-limit-not-applied", "takes a list limit and does not apply it" + forms,
                 section, expected, "accepted",
                 "Add each field's size to the block's total as it is emitted, whatever its "
                 "representation."},
                std::move(accepted.front().story)));
  } else if (Story many = over_limit(examinee, Instructions(40, literal("a", {})));
             is_accepted(examinee, many)) {
    found.push_back(
        warning(examinee, Role::decoder,
                {"list-limit-counted-short", "counts a list without the 32 octets for each field",
                 section, expected, "accepted",
                 "Count name + value + 32 for each field, so that a flood of tiny fields meets the "
                 "limit too."},
                std::move(many)));
  }
}

void inquire_into_expansion(const Examinee& examinee, std::vector<Finding>& found) {
  constexpr std::size_t kReferences = 1100;
  const Field entry{"a", std::string(4000, 'a')};
  const Instruction reference{.number = {examinee.format.new_state()->dynamic_index(0)}};
  Story story{.cases = {block_of(examinee, {literal(entry.name, {entry.value}, Storage::stored)}),
                        block_of(examinee, Instructions(kReferences, reference))}};
  if (!is_accepted(examinee, story)) return;
  const std::string actual = fmt::format("a block of {} octets gives a list of {}",
                                         grouped(story.cases.back().wire->size()),
                                         grouped(kReferences * list_size({entry})));
  found.push_back(warning(
      examinee, Role::decoder,
      {"unbounded-expansion", "lets a small block expand without bound", "7.3",
       "a limit on the list, or a way to set one", actual,
       "Limit the size of a list, or make sure that every caller does so as the fields arrive."},
      std::move(story)));
}

}  // namespace

void inquire_into_limits(const Examinee& examinee, std::vector<Finding>& found) {
  const Choices& choices = examinee.profile.of(Role::decoder);
  if (!choices.measured) return;
  (choices.takes_list_limit ? inquire_into_limit : inquire_into_expansion)(examinee, found);
}

}  // namespace hpackcheck::warnings
