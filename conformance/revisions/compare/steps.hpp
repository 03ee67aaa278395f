// A block as one format reads it, step by step, and the step at which two readings part.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/model/decoder.hpp"
#include "conformance/story/words.hpp"

namespace hpackcheck::compare {

// One instruction, or what is left of the block after the last whole one.
struct Step {
  std::size_t offset = 0;
  std::string_view octets{};
  std::string_view kind{};  // As in "literal with indexing".
  std::vector<model::Span> spans{};
  std::vector<model::Event> events{};
  std::optional<model::Fault> fault{};
};

// `outcome` is the decoder's traced outcome for `wire`. The last step, and no other, is the end of
// the block or has a fault.
std::vector<Step> steps_of(const model::Decoder& decoder, std::string_view wire,
                           const model::Outcome& outcome);

// One format's side of a parting. All of it is safe to print.
struct Reading {
  std::string kind{};
  std::string octets{};   // In hex.
  std::string meaning{};  // What the octets say.
  std::string effect{};   // What they do.
};

struct Parting {
  enum class Aspect : std::uint8_t {
    syntax,    // Another kind of instruction, or one of another length.
    validity,  // Only one format rejects it.
    field,     // It concerns another field.
    effect,    // It concerns the same field, and does something else.
    setting,   // Before the block, a setting leaves another table.
  };

  Aspect aspect = Aspect::syntax;
  std::size_t case_index = 0;
  std::size_t offset = 0;
  Reading old_reading{};
  Reading new_reading{};
};

// As baselines spell them.
constexpr auto words_for(Parting::Aspect) {
  return word_list("syntax", "validity", "field", "effect", "setting");
}

// Which differences count: any, or only those that a decoder's caller can see.
enum class Sight : std::uint8_t { everything, output };

std::optional<Parting> find_parting(const std::vector<Step>& old_steps,
                                    const std::vector<Step>& new_steps, std::size_t case_index,
                                    Sight sight);

}  // namespace hpackcheck::compare
