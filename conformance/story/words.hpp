// How stories spell each enumeration, in the order of its enumerators.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "conformance/story/story.hpp"

namespace hpackcheck {

template <typename... Word>
constexpr std::array<std::string_view, sizeof...(Word)> word_list(Word... words) {
  return {words...};
}

constexpr auto words_for(Context) { return word_list("request", "response"); }
constexpr auto words_for(Role) { return word_list("decoder", "encoder"); }
constexpr auto words_for(Expectation) { return word_list("accept", "reject", "either"); }
constexpr auto words_for(Carriage) {
  return word_list("message", "trailers", "trailers-after-reset", "excess-stream");
}
constexpr auto words_for(Storage) { return word_list("stored", "ephemeral", "never-indexed"); }
constexpr auto words_for(ValueType) {
  return word_list("", "text", "number", "timestamp", "binary");
}
constexpr auto words_for(Operation) {
  return word_list("indexed", "range", "literal", "size-update", "clear-references", "group");
}
constexpr auto words_for(EncoderPolicy::Huffman) {
  return word_list("never", "always", "when-shorter");
}
constexpr auto words_for(Indexing) { return word_list("adaptive", "always", "never"); }

template <typename Enum>
constexpr std::string_view word_for(Enum value) {
  return words_for(value)[static_cast<std::size_t>(value)];
}

// The key that makes a case such a step. It holds hex or a number.
constexpr auto words_for(Step) {
  return word_list("", "inserts", "cancel", "feedback", "acknowledge", "acknowledgment",
                   "cancellation", "increment");
}
constexpr bool has_octets(Step step) {
  return step == Step::inserts || step == Step::feedback || step == Step::acknowledge;
}

// The key of Instruction::number. It is empty if the operation has none.
constexpr std::string_view number_key(Operation operation) {
  return word_list("index", "index", "index", "size", "",
                   "id")[static_cast<std::size_t>(operation)];
}

}  // namespace hpackcheck
