// How baselines spell each enumeration, in the order of its enumerators.
#pragma once

#include "conformance/compare/revision.hpp"
#include "conformance/story/words.hpp"

namespace hpackcheck::compare {

inline constexpr std::uint64_t kBaselineVersion = 1;

constexpr auto words_for(EntryChange::Kind) {
  return word_list("added", "removed", "changed", "moved");
}
constexpr auto words_for(Rereading::Verdict) {
  return word_list("different-fields", "rejected", "accepted", "same", "no-blocks");
}
constexpr auto words_for(Parting::Aspect) {
  return word_list("syntax", "validity", "field", "effect", "setting");
}

}  // namespace hpackcheck::compare
