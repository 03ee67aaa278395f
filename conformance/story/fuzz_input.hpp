// A story in the binary form that fuzzers mutate, in which any string of octets means something.
// docs/fuzzing.md describes it.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/story/story.hpp"

namespace hpackcheck {

// What repetition may add to the strings of one input, and the largest size of one list.
inline constexpr std::size_t kLargestExpansion = 512 * 1024;

// Each case has both a wire and headers, and expects nothing. A decoder gets the one and an encoder
// the other. For a format with streams there are more records, and feedback may be meant to fail.
Story read_fuzz_input(std::string_view input, bool has_streams = false);
std::string write_fuzz_input(const Story& story);

// What a case's shorthand stands for. The list is that of one round, counted from 0, and ends early
// rather than pass kLargestExpansion.
std::vector<std::size_t> cuts_of(const Case& each);
std::vector<std::size_t> cuts_of(const Case& each, std::size_t size);  // Of other octets.
HeaderList list_of(const Case& each, std::uint32_t round);

// One time that a case of a story with streams is taken. Without a number of its own, a block has a
// new stream, an increment is as large as can be, and any other step has the latest block's stream.
struct Occurrence {
  const Case& each;
  std::uint64_t number = 0;
  std::uint32_t round = 0;
};

bool is_for(Role role, Step step);
// Goes through that role's steps and their repetitions, until `take` returns false.
void for_each_step(const Story& story, Role role,
                   const std::function<bool(const Occurrence&)>& take);

}  // namespace hpackcheck
