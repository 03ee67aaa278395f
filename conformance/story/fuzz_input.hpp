// A story in the binary form that fuzzers mutate, in which any string of octets means something.
// docs/fuzzing.md describes it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "conformance/story/story.hpp"

namespace hpackcheck {

// What repetition may add to the strings of one input, and the largest size of one list.
inline constexpr std::size_t kLargestExpansion = 512 * 1024;

// Each case has both a wire and headers, and expects nothing. A decoder gets the one and an encoder
// the other.
Story read_fuzz_input(std::string_view input);
std::string write_fuzz_input(const Story& story);

// What a case's shorthand stands for. The list is that of one round, counted from 0, and ends early
// rather than pass kLargestExpansion.
std::vector<std::size_t> cuts_of(const Case& each);
HeaderList list_of(const Case& each, std::uint32_t round);

}  // namespace hpackcheck
