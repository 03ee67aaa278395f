// Our codec beside nghttp2.
// Usage: hpackcheck_bench [--nghttp2 LIBRARY] [STORIES | QIF | HAR]... | --cliffs
#include <fmt/format.h>

#include "conformance/benchmarks/best_times.hpp"
#include "conformance/benchmarks/cliffs.hpp"
#include "conformance/benchmarks/contenders.hpp"
#include "conformance/benchmarks/jobs.hpp"
#include "conformance/benchmarks/table.hpp"

namespace hpackcheck::benchmarks {
namespace {

constexpr int kRepetitions = 300;
constexpr double kShortestSoundSeconds = 20e-6;
constexpr const char* kUsage =
    "usage: ci/bench [--install-nghttp2 | --nghttp2 LIBRARY] [STORIES | QIF | HAR]...\n"
    "       ci/bench --cliffs\n"
    "       ci/bench --qpack [--verify] [STORIES | QIF | HAR]...";

// All the traffic together, beside the nghttp2 that is linked.
std::string summary_of(const Workload& work) {
  const std::size_t our_size = check_encoding<Ours, Nghttp2>(work.lists);
  const std::size_t their_size = check_encoding<Nghttp2, Ours>(work.lists);
  const auto times = best_times({{"decode ours", decoding_job<Ours>(work.typical_blocks)},
                                 {"decode nghttp2", decoding_job<Nghttp2>(work.typical_blocks)},
                                 {"huffman ours", decoding_job<Ours>(work.huffman_blocks)},
                                 {"huffman nghttp2", decoding_job<Nghttp2>(work.huffman_blocks)},
                                 {"encode ours", encoding_job<Ours>(work.lists)},
                                 {"encode nghttp2", encoding_job<Nghttp2>(work.lists)}},
                                kRepetitions);

  std::string text;
  if (times.at("decode ours") < kShortestSoundSeconds) {
    text = "One pass is so short that the clock's own time counts below. Go by the table above.\n";
  }
  text += fmt::format("{:<12} {:>12} {:>16}\n", fmt::format("best of {}", kRepetitions),
                      "hpackcheck", Nghttp2::name());
  std::string ratios;
  for (const std::string job : {"decode", "huffman", "encode"}) {
    const double ours = times.at(job + " ours");
    const double theirs = times.at(job + " nghttp2");
    text += fmt::format("{:<12} {:>9.0f} us {:>13.0f} us\n", job, ours * 1e6, theirs * 1e6);
    ratios += fmt::format("{} {:.2f} ", job, theirs / ours);
  }
  return text + fmt::format("{:<12} {:>12} {:>16}\n{}size {}\n", "octets", our_size, their_size,
                            ratios, our_size);
}

void run(const std::vector<std::string>& arguments) {
  if (arguments.size() == 1 && arguments.front() == "--cliffs") return report_cliffs();
  std::vector<Traffic> inputs;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    if (*word == "--nghttp2") {
      require(++word != arguments.end() && !LoadedLibrary::is_loaded(), kUsage);
      LoadedLibrary::load(*word);
    } else {
      require(!word->starts_with('-') && !word->empty(), kUsage);
      inputs.push_back(load_traffic(*word));
    }
  }
  if (inputs.empty()) inputs = generate_traffic();
  const std::string table = table_of(inputs);
  fmt::print("{}\n{}", table, summary_of(joined(inputs)));
}

}  // namespace
}  // namespace hpackcheck::benchmarks

int main(int argc, char** argv) {
  try {
    hpackcheck::benchmarks::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "hpackcheck_bench: {}\n", error.what());
    return 2;
  }
}
