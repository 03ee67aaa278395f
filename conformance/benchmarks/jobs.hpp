// What is timed, and the checks that come first.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <memory>

#include "conformance/benchmarks/packed_stories.hpp"
#include "conformance/benchmarks/require.hpp"

namespace hpackcheck::benchmarks {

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

}  // namespace hpackcheck::benchmarks
