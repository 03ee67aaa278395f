// Our codec beside nghttp2. Usage: hpackcheck_bench [STORIES | --cliffs]
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "conformance/benchmarks/best_times.hpp"
#include "conformance/benchmarks/cliffs.hpp"
#include "conformance/benchmarks/contenders.hpp"
#include "conformance/benchmarks/packed_stories.hpp"

namespace hpackcheck::benchmarks {
namespace {

constexpr int kRepetitions = 300;

template <typename Contender>
void check_decoding(const Stories& stories) {
  HeaderList expected;
  for (const Story& story : stories) {
    for (const Case& each : story.cases) {
      for (const Field& field : *each.headers) expected.push_back({field.name, field.value});
    }
  }
  HeaderList actual;
  PackedStories<Contender>(stories).decode([&](std::string_view name, std::string_view value) {
    actual.push_back({std::string(name), std::string(value)});
  });
  require(actual == expected, "a decoder's fields are not the story's");
}

// Has the other contender read what this one writes, and returns how many octets that is.
template <typename Writer, typename Reader>
std::size_t check_encoding(const Stories& lists) {
  std::vector<std::string> blocks;
  PackedStories<Writer>(lists).encode([&](std::string_view block) { blocks.emplace_back(block); });
  Stories written = lists;
  std::size_t octets = 0;
  auto block = blocks.begin();
  for (Story& story : written) {
    for (Case& each : story.cases) octets += each.wire.emplace(std::move(*block++)).size();
  }
  check_decoding<Reader>(written);
  return octets;
}

template <typename Contender>
std::function<void()> decoding_job(const Stories& stories) {
  check_decoding<Contender>(stories);
  return [packed = std::make_shared<PackedStories<Contender>>(stories)] {
    std::size_t digest = 0;
    packed->decode([&digest](std::string_view name, std::string_view value) {
      digest += name.size() + value.size() + (value.empty() ? 0 : value.back());
    });
    benchmark::DoNotOptimize(digest);
  };
}

template <typename Contender>
std::function<void()> encoding_job(const Stories& lists) {
  return [packed = std::make_shared<PackedStories<Contender>>(lists)] {
    std::size_t digest = 0;
    packed->encode([&digest](std::string_view block) {
      digest += block.size() + (block.empty() ? 0 : block.back());
    });
    benchmark::DoNotOptimize(digest);
  };
}

void report_speed(const Workload& work) {
  const std::size_t our_size = check_encoding<Ours, Nghttp2>(work.lists);
  const std::size_t their_size = check_encoding<Nghttp2, Ours>(work.lists);
  const auto times = best_times({{"decode ours", decoding_job<Ours>(work.typical_blocks)},
                                 {"decode nghttp2", decoding_job<Nghttp2>(work.typical_blocks)},
                                 {"huffman ours", decoding_job<Ours>(work.huffman_blocks)},
                                 {"huffman nghttp2", decoding_job<Nghttp2>(work.huffman_blocks)},
                                 {"encode ours", encoding_job<Ours>(work.lists)},
                                 {"encode nghttp2", encoding_job<Nghttp2>(work.lists)}},
                                kRepetitions);

  fmt::print("{:<12} {:>12} {:>16}\n", fmt::format("best of {}", kRepetitions), "hpackcheck",
             fmt::format("nghttp2 {}", nghttp2_version(0)->version_str));
  std::string ratios;
  for (const std::string job : {"decode", "huffman", "encode"}) {
    const double ours = times.at(job + " ours");
    const double theirs = times.at(job + " nghttp2");
    fmt::print("{:<12} {:>9.0f} us {:>13.0f} us\n", job, ours * 1e6, theirs * 1e6);
    ratios += fmt::format("{} {:.2f} ", job, theirs / ours);
  }
  fmt::print("{:<12} {:>12} {:>16}\n{}size {}\n", "octets", our_size, their_size, ratios, our_size);
}

}  // namespace
}  // namespace hpackcheck::benchmarks

int main(int argc, char** argv) {
  using namespace hpackcheck::benchmarks;
  try {
    const std::string argument = argc > 1 ? argv[1] : "";
    require(argc <= 2 && (argument == "--cliffs" || !argument.starts_with('-')),
            "usage: ci/bench [STORIES | --cliffs | --qpack [--verify] [QIF | STORIES]...]");
    if (argument == "--cliffs") {
      report_cliffs();
    } else {
      report_speed(argc > 1 ? load_workload(argument) : generate_workload());
    }
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "hpackcheck_bench: {}\n", error.what());
    return 2;
  }
}
