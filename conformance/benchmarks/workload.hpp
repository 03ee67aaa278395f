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

// From a checkout of hpack-test-case, or any other folder of stories. Throws InputError.
Workload load_workload(const std::string& folder);
Workload generate_workload();
// The lists of such a folder, of a story, or of a QIF file. Throws InputError.
Stories load_lists(const std::string& path);

}  // namespace hpackcheck::benchmarks
