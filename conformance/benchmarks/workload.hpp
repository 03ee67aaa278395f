// What the benchmarks run on.
#pragma once

#include <string>
#include <vector>

#include "conformance/story/story.hpp"

namespace hpackcheck::benchmarks {

using Stories = std::vector<Story>;

struct Workload {
  Stories typical_blocks{};  // Mostly indexed fields.
  Stories huffman_blocks{};  // Mostly Huffman-coded literals.
  Stories lists{};
};

struct Traffic {
  std::string name;  // Safe to print.
  Workload work;
};

// The lists of a checkout of hpack-test-case, of any other folder of stories, or of a story, a QIF
// file or a HAR file. Throws InputError.
Stories load_lists(const std::string& path);
// The same, with blocks to decode.
Traffic load_traffic(const std::string& path);
std::vector<Traffic> generate_traffic();

// Its requests and its responses, or itself if it has only one of them.
std::vector<Traffic> by_direction(const Traffic& traffic);
Workload joined(const std::vector<Traffic>& parts);

}  // namespace hpackcheck::benchmarks
